package jbuild.steps.markdown;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.action.JobContext;
import jbuild.files.Names;
import org.jspecify.annotations.Nullable;

/**
 * Works out the relative URLs between pages, and turns links to Markdown files into links to their
 * pages.
 */
final class PageUrls {
  private static final Pattern MARKDOWN_FILE =
      Pattern.compile(
          "(?![a-zA-Z][\\w+.-]*:|//)([^?#]+\\.(?:md|markdown))([?#].*)?", Pattern.CASE_INSENSITIVE);
  private static final Pattern RELATIVE = Pattern.compile("(?![a-zA-Z][\\w+.-]*:)[^/#?]");

  private PageUrls() {}

  /** The address of a file from within a folder. */
  static String between(Names names, String folder, String file) {
    String path =
        names.path(folder).relativize(names.path(file)).toString().replace(File.separatorChar, '/');
    return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  /**
   * Rewrites a link in a page's own body: one to a Markdown file then leads to that file's page.
   */
  static String inPage(JobContext jobContext, String source, String output, String destination) {
    Matcher link = MARKDOWN_FILE.matcher(destination);
    if (!link.matches()) {
      return destination;
    }
    String folder =
        destination.startsWith("/") ? jobContext.sourceFolder() : Names.folderOf(source);
    return Objects.requireNonNullElse(toPage(jobContext, folder, link, output), destination);
  }

  /**
   * Rewrites a link in a listed page's body, so that it leads to the same place from the page that
   * shows the list.
   */
  static String inList(
      JobContext jobContext, PageLists.Entry entry, String output, String destination) {
    Matcher link = MARKDOWN_FILE.matcher(destination);
    if (link.matches()) {
      String folder =
          destination.startsWith("/")
              ? topOf(jobContext, entry.source(), link)
              : Names.folderOf(entry.source());
      String page = toPage(jobContext, folder, link, output);
      if (page != null) {
        return page;
      }
    }
    if (entry.output().isEmpty() || !RELATIVE.matcher(destination).lookingAt()) {
      return destination;
    }
    String way =
        between(jobContext.names(), Names.folderOf(output), Names.folderOf(entry.output()));
    return way.isEmpty() ? destination : way + "/" + destination;
  }

  /**
   * Returns the folder that a link beginning with a slash counts from, in a file that may belong to
   * another rule: the outermost folder around that file from which the link names a page's source.
   */
  private static String topOf(JobContext jobContext, String source, Matcher link) {
    String top = jobContext.sourceFolder();
    for (String folder = Names.parent(source); folder != null; folder = Names.parent(folder)) {
      String file = file(jobContext.names(), folder, link);
      if (file != null && jobContext.pageOf(file) != null && jobContext.exists(file)) {
        top = folder;
      }
    }
    return top;
  }

  private static @Nullable String toPage(
      JobContext jobContext, String folder, Matcher link, String output) {
    String file = file(jobContext.names(), folder, link);
    String page = file == null ? null : jobContext.pageOf(file);
    return page == null
        ? null
        : between(jobContext.names(), Names.folderOf(output), page)
            + Objects.requireNonNullElse(link.group(2), "");
  }

  /** The file that a link names, if a file can have that name. */
  private static @Nullable String file(Names names, String folder, Matcher link) {
    String path = link.group(1).replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
    try {
      return names.of(folder + "/" + URLDecoder.decode(path, UTF_8));
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
