package jbuild.site.structure;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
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

  /** Returns these without the drafts, and without all in a folder whose index is a draft. */
  public SiteSources withoutDrafts() {
    Set<String> drafted = new HashSet<>();
    SourceNames.indexFiles(pages.keySet())
        .forEach(
            (folder, index) -> {
              // A README.md that is a draft does not take the whole site with it.
              if (requireNonNull(pages.get(index)).draft()
                  && (!folder.isEmpty() || SourceNames.indexRank(index) == 0)) {
                drafted.add(folder);
              }
            });
    SortedMap<String, PageFields> published = new TreeMap<>(pages);
    published.entrySet().removeIf(page -> page.getValue().draft() || isIn(drafted, page.getKey()));
    return new SiteSources(
        content,
        published,
        files.stream().filter(file -> !isIn(drafted, file)).toList(),
        staticFolder,
        staticFiles,
        summary);
  }

  /** Whether a file lies in or below one of some folders. Nothing counts as below the top. */
  private static boolean isIn(Set<String> folders, String file) {
    String folder = Addresses.folderOf(file);
    while (!folders.contains(folder) && folder.contains("/")) {
      folder = Addresses.folderOf(folder);
    }
    return folders.contains(folder);
  }
}
