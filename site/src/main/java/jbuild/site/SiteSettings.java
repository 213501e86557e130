package jbuild.site;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import jbuild.api.Context;
import jbuild.errors.BadRequest;
import jbuild.extension.ExtensionTable;
import jbuild.site.structure.Addresses;

/**
 * The keys of [site] that say where things are. Each folder is a normalised path from the build
 * file's, which itself is the empty one.
 *
 * @param url ends in a slash, or is empty
 */
record SiteSettings(
    String title,
    String url,
    String content,
    String output,
    String staticFolder,
    String templates,
    String data) {
  /**
   * Reads and checks the keys.
   *
   * @throws BadRequest with the place of a wrong one
   */
  static SiteSettings read(Context context, ExtensionTable table) {
    String url = table.text(context, "url").strip();
    if (!url.isEmpty() && !url.matches("https?://[^/\\s?#]+(/[^?#]*)?")) {
      throw table.wrong("url", "the site's whole address, such as \"https://example.org/notes/\"");
    }
    Map<String, String> folders = new LinkedHashMap<>();
    for (String key : List.of("content", "output", "static", "templates", "data")) {
      String written = table.text(context, key);
      if (written.isEmpty()) {
        throw table.wrong(key, "a folder's path, but is empty");
      }
      folders.put(
          key,
          context
              .path(".")
              .relativize(context.path(written))
              .toString()
              .replace(File.separatorChar, '/'));
    }
    Path output = context.path(table.text(context, "output"));
    folders.forEach(
        (key, folder) -> {
          if (!key.equals("output")
              && (context.path("./" + folder).startsWith(output)
                  || context.path(".").startsWith(output))) {
            throw table.wrong(
                "output", "a folder of its own, but it holds the folder for \"" + key + "\"");
          }
        });
    UnaryOperator<String> folder = key -> requireNonNull(folders.get(key));
    return new SiteSettings(
        table.text(context, "title"),
        url.isEmpty() || url.endsWith("/") ? Addresses.escape(url) : Addresses.escape(url) + "/",
        folder.apply("content"),
        folder.apply("output"),
        folder.apply("static"),
        folder.apply("templates"),
        folder.apply("data"));
  }

  /**
   * The rule's {@code to}. It keeps the variables, so that outputs in different folders live side
   * by side.
   */
  static String outputPattern(ExtensionTable table) {
    String written = table.written("output");
    if (written.isEmpty()
        || written.replaceAll("\\{\\{[^{}]*}}", "").matches("(?s).*[*{}\\\\].*")) {
      throw table.wrong("output", "a folder's path, without * { } or a backslash");
    }
    return written + "/**";
  }

  /**
   * A path within a folder, in a form that the API takes for neither a rule nor the home folder.
   */
  static String pathIn(String folder, String path) {
    return "./" + (folder.isEmpty() ? "" : folder + "/") + path;
  }

  /** The path of the site's top on its host, with a slash at each end. */
  String basePath() {
    return url.isEmpty() ? "/" : url.substring(url.indexOf('/', url.indexOf("//") + 2));
  }
}
