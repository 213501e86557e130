package jbuild.site.structure;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A page in the tree of a site, be it written or made for a folder or a tag. */
final class Page {
  static final PageFields NO_FIELDS =
      new PageFields(
          "", "", "", "", "", List.of(), false, Double.POSITIVE_INFINITY, List.of(), false);

  static final Comparator<Page> NEWEST_FIRST =
      Comparator.comparing((Page page) -> page.time).reversed().thenComparing(page -> page.address);

  static final Comparator<Page> IN_READING_ORDER =
      Comparator.comparingInt((Page page) -> page.placeInSummary)
          .thenComparingDouble(page -> page.fields.weight())
          .thenComparing(page -> page.name)
          .thenComparing(page -> page.address);

  /** Its file, from the content folder, or nothing if it is not written. */
  final String source;

  /** The name of its file or its folder. */
  final String name;

  final String address;
  final PageFields fields;
  final Instant time;
  String title;
  int placeInSummary = Integer.MAX_VALUE;
  @Nullable Page parent;
  @Nullable Page previous;
  @Nullable Page next;

  /** The pages without a date that it lists. */
  final List<Page> pages = new ArrayList<>();

  /** The pages that it lists with their dates and summaries, on as many pages as that takes. */
  final List<Page> posts = new ArrayList<>();

  /** Whether it lists the site's tags. */
  boolean listsTags;

  Page(String source, String name, String address, PageFields fields) {
    this.source = source;
    this.name = name;
    this.address = address;
    this.fields = fields;
    this.time =
        fields.date().isEmpty() ? Instant.MIN : OffsetDateTime.parse(fields.date()).toInstant();
    this.title = fields.title().isEmpty() ? SourceNames.titleOf(name) : fields.title();
  }

  boolean isWritten() {
    return !source.isEmpty();
  }

  boolean isList() {
    return listsTags || !pages.isEmpty() || !posts.isEmpty();
  }

  /** Whether it goes by its date. The index of a section does not, although tools put one there. */
  boolean isPost() {
    return !fields.date().isEmpty() && parent != null && !isList();
  }

  Output.Link link() {
    return new Output.Link(title, address);
  }
}
