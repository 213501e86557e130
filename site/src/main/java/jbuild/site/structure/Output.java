package jbuild.site.structure;

import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * What one file of the site is made from. It is the value of that file's job, so it holds just what
 * the file shows of other pages. Sources are named from the build file's folder.
 */
public sealed interface Output {
  /** The title and the address of a page. */
  record Link(String title, String address) {}

  /**
   * A page in a list.
   *
   * @param date as in {@link PageFields}
   */
  record Listed(String title, String address, String source, String date) {}

  /** A tag, and how many pages have it. */
  record Tag(String title, String address, int count) {}

  /**
   * Which of a list's pages this is, counting from 1, and the addresses of its neighbours, if any.
   */
  record Pager(int number, int count, String newer, String older) {}

  /** An entry of the navigation. A heading among them has no address. */
  record NavigationItem(String title, String address, List<NavigationItem> children) {}

  /** What an index lists: pages without a date, one page of posts, and tags. */
  record Lists(List<Link> pages, List<Listed> posts, Pager pager, List<Tag> tags) {}

  /**
   * A web page.
   *
   * @param self has no source if the page is not written
   * @param lists null unless it is an index
   */
  record WebPage(
      Listed self,
      List<Link> breadcrumbs,
      @Nullable Link previous,
      @Nullable Link next,
      List<Link> tags,
      @Nullable Lists lists)
      implements Output {}

  /** A page that leads to another. */
  record Redirect(Link target) implements Output {}

  /**
   * A file that is copied.
   *
   * @param fromContent whether it is from the content folder, and not from the static one
   */
  record Copy(String source, boolean fromContent) implements Output {}

  /** A style, a script or a font of the theme. */
  record ThemeFile(String name) implements Output {}

  /**
   * The script with the tree of pages, which all pages share.
   *
   * @param warnings those about the site as a whole
   */
  record Navigation(List<NavigationItem> items, List<String> warnings) implements Output {}

  /** The file that says how many parts the search index has. */
  record SearchIndex(int parts) implements Output {}

  /** The words of some pages, for searching. */
  record SearchPart(List<Listed> pages) implements Output {}

  /** The Atom feed, with when each of its pages was last changed. */
  record Feed(List<Listed> pages, List<String> updated) implements Output {}

  /** By address, when each page was last changed, as far as that is known. */
  record Sitemap(SortedMap<String, String> updated) implements Output {}
}
