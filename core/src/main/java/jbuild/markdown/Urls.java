package jbuild.markdown;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.files.Names;
import jbuild.rules.Execution;
import jbuild.rules.PageMap;

/** The addresses between files. */
final class Urls {
  private static final Pattern MARKDOWN_FILE =
      Pattern.compile(
          "(?![a-zA-Z][\\w+.-]*:|//)([^?#]+\\.(?:md|markdown))([?#].*)?", Pattern.CASE_INSENSITIVE);

  private Urls() {}

  /** The address of a file from within a folder. */
  static String between(Names names, String folder, String file) {
    String path =
        names.path(folder).relativize(names.path(file)).toString().replace(File.separatorChar, '/');
    return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  /** A link's destination, turned to the page if it is a Markdown file that a page is made of. */
  static String rewrite(
      Execution execution, Execution.Source source, String output, String destination) {
    Matcher link = MARKDOWN_FILE.matcher(destination);
    if (!link.matches()) {
      return destination;
    }
    String from =
        (destination.startsWith("/")
                ? PageMap.topOf(execution.job())
                : Names.folderOf(source.name()))
            + "/";
    try {
      String page =
          execution.pageOf(
              execution
                  .names()
                  .of(from + URLDecoder.decode(link.group(1).replace("+", "%2B"), UTF_8)));
      return page == null
          ? destination
          : between(execution.names(), Names.folderOf(output), page)
              + Objects.requireNonNullElse(link.group(2), "");
    } catch (IllegalArgumentException e) {
      return destination; // It names no file.
    }
  }
}
