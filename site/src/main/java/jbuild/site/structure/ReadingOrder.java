package jbuild.site.structure;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import jbuild.site.markdown.SummaryFile;

/**
 * Orders a site's pages, gives each its previous and its next, and makes the tree for the
 * navigation.
 */
final class ReadingOrder {
  final List<Output.NavigationItem> navigation;

  /** What is wrong in SUMMARY.md. */
  final List<String> warnings = new ArrayList<>();

  private final PageTree tree;
  private final SiteSources sources;
  private final Set<Page> sequence = new LinkedHashSet<>();

  ReadingOrder(PageTree tree, SiteSources sources, Predicate<String> isDraft) {
    this.tree = tree;
    this.sources = sources;
    navigation = fromSummary(Objects.requireNonNullElse(sources.summary(), List.of()), isDraft);
    for (Page page : tree.byAddress.values()) {
      page.pages.sort(Page.IN_READING_ORDER);
      page.posts.sort(Page.NEWEST_FIRST);
      for (int i = 1; i < page.posts.size(); i++) {
        chain(page.posts.get(i), page.posts.get(i - 1));
      }
    }
    List<Page> inOrder =
        new ArrayList<>(
            tree.home.isWritten() && !sequence.contains(tree.home)
                ? List.of(tree.home)
                : List.of());
    navigation.addAll(fromFolders(tree.home));
    inOrder.addAll(sequence);
    for (int i = 1; i < inOrder.size(); i++) {
      chain(inOrder.get(i - 1), inOrder.get(i));
    }
  }

  private static void chain(Page earlier, Page later) {
    earlier.next = later;
    later.previous = earlier;
  }

  private List<Output.NavigationItem> fromSummary(
      List<SummaryFile.Item> items, Predicate<String> isDraft) {
    List<Output.NavigationItem> entries = new ArrayList<>();
    for (SummaryFile.Item item : items) {
      String file =
          Addresses.normalize(Addresses.decode(item.destination().replaceFirst("[#?].*", "")));
      Page page = tree.bySource.get(file);
      if (page != null) {
        place(page, item.title());
      } else if (!file.isEmpty()
          && !Addresses.isExternal(item.destination())
          && !isDraft.test(file)) {
        warnings.add(
            sources.inContent(SourceNames.SUMMARY)
                + ":"
                + item.line()
                + ": the link "
                + item.destination()
                + " leads to no page.");
      }
      List<Output.NavigationItem> children = fromSummary(item.children(), isDraft);
      if (page != null || item.destination().isEmpty()) {
        entries.add(
            new Output.NavigationItem(item.title(), page == null ? "" : page.address, children));
      } else {
        entries.addAll(children);
      }
    }
    return entries;
  }

  private void place(Page page, String label) {
    if (page.fields.title().isEmpty() && !label.isEmpty()) {
      page.title = label;
    }
    if (!page.isPost()) {
      sequence.add(page);
    }
    page.placeInSummary = Math.min(page.placeInSummary, sequence.size());
    for (Page above = page.parent; above != null; above = above.parent) {
      above.placeInSummary =
          above.isWritten()
              ? above.placeInSummary
              : Math.min(above.placeInSummary, page.placeInSummary);
    }
  }

  /** The entries for the pages below an index that SUMMARY.md does not have. */
  private List<Output.NavigationItem> fromFolders(Page index) {
    List<Output.NavigationItem> entries = new ArrayList<>();
    for (Page page : index.pages) {
      boolean placed = page.placeInSummary < Integer.MAX_VALUE;
      if (!placed && page.isWritten()) {
        sequence.add(page);
      }
      List<Output.NavigationItem> children = fromFolders(page);
      if (placed) {
        entries.addAll(children);
      } else {
        entries.add(new Output.NavigationItem(page.title, page.address, children));
      }
    }
    return entries;
  }
}
