package jbuild.site.structure;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the name of a file in the content folder says: whether it is a page, and which address it
 * has.
 */
public final class SourceNames {
  /** The file at the top that orders a book's pages. */
  public static final String SUMMARY = "SUMMARY.md";

  private static final List<String> INDEX_NAMES = List.of("index", "_index", "readme");

  private SourceNames() {}

  /** Whether a file is Markdown. */
  public static boolean isPage(String file) {
    String lower = file.toLowerCase(Locale.ROOT);
    return lower.endsWith(".md") || lower.endsWith(".markdown");
  }

  /** Whether a file lies in a folder {@code _drafts}. */
  public static boolean isInDrafts(String file) {
    return ("/" + file).contains("/_drafts/");
  }

  /** A page's path without its ending. */
  static String stem(String page) {
    return page.substring(0, page.lastIndexOf('.'));
  }

  /** A page's claim to be its folder's index, of which the least wins, or -1 if it has none. */
  static int indexRank(String page) {
    return INDEX_NAMES.indexOf(Addresses.lastOf(stem(page)).toLowerCase(Locale.ROOT));
  }

  /** The page that is the index, for each folder of some pages that has one. */
  static Map<String, String> indexFiles(Collection<String> pages) {
    Map<String, String> indexes = new HashMap<>();
    for (String file : pages) {
      if (indexRank(file) >= 0) {
        indexes.merge(
            Addresses.folderOf(file),
            file,
            (one, other) -> indexRank(one) <= indexRank(other) ? one : other);
      }
    }
    return indexes;
  }

  /** The folder of the site that a file's folder stands for. */
  static String sectionOf(String file) {
    String folder = Addresses.folderOf(file);
    return !folder.contains("_")
        ? folder
        : Stream.of(folder.split("/", -1))
            .filter(name -> !name.equals("_posts") && !name.equals("_drafts"))
            .collect(Collectors.joining("/"));
  }

  /** A page's own name, without a date before it. */
  static String nameOf(String page) {
    String name = Addresses.lastOf(stem(page));
    Matcher dated = PageFieldsReader.DATED_NAME.matcher(name);
    return dated.matches() && !dated.group(2).matches("\\.+") ? dated.group(2) : name;
  }

  /** A title for a page or a folder that has only a name. */
  static String titleOf(String name) {
    String words = name.replace('-', ' ').replace('_', ' ').strip();
    return words.isEmpty()
        ? name
        : Character.toString(Character.toTitleCase(words.codePointAt(0)))
            + words.substring(words.offsetByCodePoints(0, 1));
  }
}
