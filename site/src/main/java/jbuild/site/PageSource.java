package jbuild.site;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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

  /** A page's place in the site, and the warnings about fields that were passed over. */
  record CheckedFields(PageFields fields, List<String> warnings) {}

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
      included =
          new IncludedText(
              context,
              project,
              new Place(file, parsed.firstLine, 0),
              parsed.matter.body(),
              parsed.hasIncludes);
    }
    return included;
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
  CheckedFields fields() {
    CheckedFields checked = parsed.fields;
    if (checked == null) {
      List<String> warnings = new ArrayList<>();
      boolean math = BodyRenderer.mayHaveMath(included().text()) && body().hasMath();
      checked =
          new CheckedFields(
              new PageFieldsReader(file, parsed.matter, warnings::add)
                  .read(() -> Objects.requireNonNullElse(body().title(), ""), math),
              warnings);
      parsed.fields = parsed.hasIncludes ? null : checked;
    }
    return checked;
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
