package jbuild.site.structure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;

/**
 * Adds a page for each tag to a site's tree, and one that lists them. A page that is written at
 * such an address gets the list below its text.
 */
final class TagPages {
  static final String INDEX = "tags/index.html";

  /**
   * What may not stand in a folder's name, or would hide it or have it taken for an editor's file.
   */
  private static final Pattern UNFIT =
      Pattern.compile("(?U)[\\s/\\\\\\p{Cntrl}]|\\G\\.|[~.]$|^#(?=.*#$)");

  private static final int LONGEST_NAME = 60;

  /** The pages that have each tag, by the address of the tag's page. */
  private final SortedMap<String, List<Page>> tagged = new TreeMap<>();

  private final PageTree tree;

  TagPages(PageTree tree) {
    this.tree = tree;
    Map<String, String> titles = new HashMap<>();
    for (Page page : tree.byAddress.values()) {
      for (String tag : page.fields.tags()) {
        List<Page> pages = tagged.computeIfAbsent(addressOf(tag), address -> new ArrayList<>());
        if (pages.isEmpty() || pages.get(pages.size() - 1) != page) {
          pages.add(page);
        }
        titles.merge(addressOf(tag), tag, BinaryOperator.minBy(Comparator.naturalOrder()));
      }
    }
    if (!tagged.isEmpty()) {
      Page index = pageAt(INDEX, "Tags", tree.home);
      index.listsTags = true;
      tagged.forEach(
          (address, pages) -> {
            Page list = pageAt(address, requireNonNull(titles.get(address)), index);
            Set<Page> listed = new HashSet<>(list.posts);
            pages.stream()
                .filter(page -> page != list && listed.add(page))
                .forEach(list.posts::add);
            list.posts.sort(Page.NEWEST_FIRST);
          });
    }
  }

  private Page pageAt(String address, String title, Page parent) {
    return tree.byAddress.computeIfAbsent(
        address,
        unused -> {
          Page page = new Page("", title, address, Page.NO_FIELDS);
          page.title = title;
          page.parent = parent;
          return page;
        });
  }

  private static String addressOf(String tag) {
    String lower = tag.toLowerCase(Locale.ROOT);
    String cut =
        lower.substring(
            0,
            lower.offsetByCodePoints(
                0, Math.min(LONGEST_NAME, lower.codePointCount(0, lower.length()))));
    String name = UNFIT.matcher(cut).replaceAll("-");
    return "tags/" + (name.equals(Addresses.INDEX) ? "index-html" : name) + "/" + Addresses.INDEX;
  }

  boolean isEmpty() {
    return tagged.isEmpty();
  }

  /** All tags, by name. */
  List<Output.Tag> all() {
    return tagged.entrySet().stream()
        .map(
            tag ->
                new Output.Tag(
                    requireNonNull(tree.byAddress.get(tag.getKey())).title,
                    tag.getKey(),
                    tag.getValue().size()))
        .toList();
  }

  /** A page's tags, as it writes them. */
  static List<Output.Link> of(Page page) {
    Map<String, Output.Link> links = new LinkedHashMap<>();
    page.fields
        .tags()
        .forEach(
            tag -> links.computeIfAbsent(addressOf(tag), address -> new Output.Link(tag, address)));
    return List.copyOf(links.values());
  }
}
