package jbuild.site;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import jbuild.api.Context;
import jbuild.errors.Place;
import jbuild.frontmatter.Fields;
import jbuild.frontmatter.FrontMatter;
import jbuild.site.markdown.Body;
import jbuild.site.markdown.BodyRenderer;
import jbuild.site.structure.PageFields;
import jbuild.site.structure.PageFieldsReader;
import org.jspecify.annotations.Nullable;

/**
 * A page's file as one job or oracle has read it. What it includes is read only when the body is
 * needed.
 */
final class PageSource {

  private final Context context;
  private final Path project;
  private final String file;
  private final PageSources.Parsed parsed;
  private @Nullable IncludedText included;

  PageSource(Context context, Path project, String file, PageSources.Parsed parsed) {
    this.context = context;
    this.project = project;
    this.file = file;
    this.parsed = parsed;
  }

  String file() {
    return file;
  }

  FrontMatter matter() {
    return parsed.matter;
  }

  IncludedText included() {
    if (included == null) {
      String body = parsed.matter.body();
      int line = 1 + lineBreaks(parsed.text) - lineBreaks(body);
      included = new IncludedText(context, project, new Place(file, line, 0), body);
    }
    return included;
  }

  private static int lineBreaks(String text) {
    int breaks = 0;
    for (int i = 0; i < text.length(); i++) {
      char one = text.charAt(i);
      breaks += one == '\n' || (one == '\r' && !text.startsWith("\n", i + 1)) ? 1 : 0;
    }
    return breaks;
  }

  Body body() {
    try {
      return parsed.render(included().text());
    } catch (StackOverflowError e) {
      throw new Place(file, 0, 0).error("the page is nested too deeply.");
    }
  }

  /**
   * Its place in the site. The body is rendered only for want of a title, or if it may have a
   * formula.
   */
  PageFields fields(Consumer<String> warnings) {
    boolean math = BodyRenderer.mayHaveMath(included().text()) && body().hasMath();
    return new PageFieldsReader(file, parsed.matter, warnings)
        .read(() -> Objects.requireNonNullElse(body().title(), ""), math);
  }

  /** The summary that its front matter gives, or else that of its body. */
  String summary() {
    return Stream.of("summary", "description", "excerpt")
        .map(key -> Fields.get(parsed.matter.fields(), key))
        .filter(String.class::isInstance)
        .map(given -> given.toString().strip())
        .filter(given -> !given.isEmpty())
        .findFirst()
        .orElseGet(() -> body().summary());
  }
}
