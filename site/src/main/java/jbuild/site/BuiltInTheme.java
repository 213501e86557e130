package jbuild.site;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import jbuild.api.Context;
import jbuild.api.Job;
import jbuild.jvm.PackagedResources;
import jbuild.site.structure.Addresses;

/** The theme's files as they are packed with jbuild, and the published packages that it uses. */
final class BuiltInTheme {
  /** The files that the templates folder can replace. */
  static final List<String> FILES =
      List.of(
          "page.html",
          "list.html",
          "404.html",
          "redirect.html",
          "head.html",
          "header.html",
          "footer.html",
          "style.css",
          "site.js",
          "search.js");

  // The versions are those in the module's pom.xml.
  private static final String KATEX = "/META-INF/resources/webjars/katex/0.18.11/";
  private static final String LUNR = "/META-INF/resources/webjars/lunr/2.3.9/";

  private static final Pattern FONT = Pattern.compile("fonts/[\\w-]+\\.woff2");

  private BuiltInTheme() {}

  static String text(String name) {
    return PackagedResources.text(BuiltInTheme.class, "theme/" + name);
  }

  /** The names of the files that go into the site as they are. */
  static List<String> publishedFiles(boolean math) {
    List<String> names =
        new ArrayList<>(List.of("style.css", "site.js", "search.js", "lunr.min.js"));
    if (math) {
      names.addAll(List.of("katex/LICENSE", "katex/katex.min.js", "katex/katex.min.css"));
      FONT.matcher(PackagedResources.text(BuiltInTheme.class, KATEX + "dist/katex.min.css"))
          .results()
          .forEach(font -> names.add("katex/" + font.group()));
    }
    return names;
  }

  static byte[] bytes(String published) throws IOException {
    String resource =
        published.equals("katex/LICENSE")
            ? KATEX + "LICENSE"
            : published.startsWith("katex/")
                ? KATEX + "dist/" + published.substring("katex/".length())
                : FILES.contains(published) ? "theme/" + published : LUNR + published;
    try (InputStream in =
        requireNonNull(BuiltInTheme.class.getResourceAsStream(resource), resource)) {
      return in.readAllBytes();
    }
  }

  /** Writes each file into a folder, unless one of that name is there. */
  static void copyOut(Job job, String folder) {
    for (String name : FILES) {
      String path = SiteSettings.pathIn(folder, name);
      boolean there = Files.exists(job.path(path), NOFOLLOW_LINKS);
      if (!there) {
        job.write(path, text(name));
      }
      job.log(Context.Level.INFO, (there ? "kept   " : "wrote  ") + Addresses.join(folder, name));
    }
  }
}
