package jbuild.site.structure;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import jbuild.errors.BadRequest;

/** Gives each page its address, and puts it below the index of its folder. */
final class PageTree {
  /** Every page by its address. */
  final SortedMap<String, Page> byAddress = new TreeMap<>();

  /** The written pages by their files. */
  final Map<String, Page> bySource = new HashMap<>();

  /** The index of each folder of the site that has pages. */
  final Map<String, Page> indexes = new HashMap<>();

  final Page home;
  private final SiteSources sources;

  /**
   * Builds the tree.
   *
   * @param title the site's title, or nothing
   * @throws BadRequest if two pages have one address
   */
  PageTree(SiteSources sources, String title) {
    this.sources = sources;
    Map<String, String> indexFiles = SourceNames.indexFiles(sources.pages().keySet());
    sources
        .pages()
        .forEach(
            (file, fields) ->
                add(file, fields, file.equals(indexFiles.get(Addresses.folderOf(file)))));
    home = indexOf("");
    if (home.fields.title().isEmpty()) {
      home.title = title.isEmpty() ? "Home" : title;
    }
    for (String file : sources.pages().keySet()) {
      Page page = requireNonNull(bySource.get(file));
      String section = SourceNames.sectionOf(file);
      if (!page.address.equals(Addresses.NOT_FOUND)) {
        Page index = indexOf(section);
        attach(page, index == page ? indexOf(Addresses.folderOf(section)) : index);
      }
    }
    List<Page> posts = byAddress.values().stream().filter(Page::isPost).toList();
    posts.forEach(post -> requireNonNull(post.parent).posts.add(post));
    Set<Page> dated = new HashSet<>(posts);
    byAddress.values().forEach(page -> page.pages.removeIf(dated::contains));
  }

  private void add(String file, PageFields fields, boolean isIndex) {
    String section = SourceNames.sectionOf(file);
    String name = isIndex ? Addresses.lastOf(section) : SourceNames.nameOf(file);
    String last = fields.slug().isEmpty() || name.isEmpty() ? name : fields.slug();
    String usual =
        Addresses.join(
            Addresses.join(isIndex ? Addresses.folderOf(section) : section, last), Addresses.INDEX);
    String address =
        !fields.address().isEmpty()
            ? fields.address()
            : usual.equals("404/index.html") ? Addresses.NOT_FOUND : usual;
    Page page = new Page(file, name, address, fields);
    Page other = byAddress.put(address, page);
    if (other != null) {
      throw conflict(address, sources.inContent(other.source), sources.inContent(file));
    }
    bySource.put(file, page);
    // The top keeps an index of its own, wherever its index.md has moved.
    if (isIndex && !section.isEmpty()) {
      indexes.putIfAbsent(section, page);
    }
  }

  static BadRequest conflict(String address, String one, String other) {
    return new BadRequest(
        "%s and %s both have the address /%s. Rename one of them, or give it another slug."
            .formatted(one, other, Addresses.url(address)));
  }

  /**
   * A folder's index: the one that is written, or else any page at its address, or else a new one.
   */
  private Page indexOf(String section) {
    Page index = indexes.get(section);
    if (index == null) {
      index =
          byAddress.computeIfAbsent(
              Addresses.join(section, Addresses.INDEX),
              address -> new Page("", Addresses.lastOf(section), address, Page.NO_FIELDS));
      indexes.put(section, index);
      if (!section.isEmpty()) {
        attach(index, indexOf(Addresses.folderOf(section)));
      }
    }
    return index;
  }

  /**
   * Lists a page in an index, unless it has its place. Where addresses would make a loop, it goes
   * to the top.
   */
  private void attach(Page page, Page index) {
    if (page.parent == null && page != home) {
      Page above = index;
      while (above != null && above != page) {
        above = above.parent;
      }
      page.parent = above == null ? index : home;
      page.parent.pages.add(page);
    }
  }
}
