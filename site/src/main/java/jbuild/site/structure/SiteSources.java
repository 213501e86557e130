package jbuild.site.structure;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import jbuild.site.markdown.SummaryFile;
import org.jspecify.annotations.Nullable;

/**
 * All that decides which outputs a site has. Files are named from the folder that they are in.
 *
 * @param content the content folder from the build file's folder, and likewise {@code staticFolder}
 * @param pages the Markdown files of the content folder
 * @param files its other files
 * @param summary the items of SUMMARY.md, or null if there is none
 */
public record SiteSources(
    String content,
    SortedMap<String, PageFields> pages,
    List<String> files,
    String staticFolder,
    List<String> staticFiles,
    @Nullable List<SummaryFile.Item> summary) {
  /** A file of the content folder, from the build file's folder. */
  String inContent(String file) {
    return Addresses.join(content, file);
  }

  /** Returns these without the drafts, and without the files that belong to a draft index.md. */
  public SiteSources withoutDrafts() {
    Set<String> drafted = new HashSet<>();
    pages.forEach(
        (file, fields) -> {
          if (fields.draft() && SourceNames.indexRank(file) == 0) {
            drafted.add(Addresses.folderOf(file));
          }
        });
    SortedMap<String, PageFields> published = new TreeMap<>(pages);
    published
        .entrySet()
        .removeIf(
            page -> page.getValue().draft() || drafted.contains(Addresses.folderOf(page.getKey())));
    Set<String> withPages =
        published.keySet().stream().map(Addresses::folderOf).collect(Collectors.toSet());
    return new SiteSources(
        content,
        published,
        files.stream().filter(file -> !belongsTo(drafted, file, withPages)).toList(),
        staticFolder,
        staticFiles,
        summary);
  }

  /** Whether the nearest folder with any page around a file is one of the drafted ones. */
  private static boolean belongsTo(Set<String> drafted, String file, Set<String> withPages) {
    String folder = Addresses.folderOf(file);
    while (!folder.isEmpty() && !drafted.contains(folder) && !withPages.contains(folder)) {
      folder = Addresses.folderOf(folder);
    }
    return drafted.contains(folder);
  }
}
