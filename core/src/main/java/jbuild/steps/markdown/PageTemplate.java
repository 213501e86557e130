package jbuild.steps.markdown;

import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.action.ActionContext;
import jbuild.errors.Place;
import jbuild.files.Names;
import jbuild.jvm.PackagedResources;
import jbuild.mustache.TemplateCompiler;
import org.jspecify.annotations.Nullable;

/** A Mustache template and its partials. The job comes to depend on each file as it is read. */
final class PageTemplate {
  static final String BUILT_IN = PackagedResources.text(PageTemplate.class, "page.html");

  /**
   * The number of loads at which a partial is taken to include itself without end. It is loaded
   * once for each tag that names it, at each depth.
   */
  private static final int MOST_LOADS = 200;

  private final Map<String, Integer> loads = new HashMap<>();
  private final ActionContext context;
  private final @Nullable String file;

  /** The texts of the template and the partials that were read so far, by their files. */
  private final Map<String, String> read = new LinkedHashMap<>();

  /** The template in a file or, with null, the built-in one. */
  PageTemplate(ActionContext context, @Nullable String file) {
    this.context = context;
    this.file = file;
  }

  String fill(Mustache.CustomContext values) {
    String name = file == null ? "the built-in template" : file;
    return TemplateCompiler.fill(
        TemplateCompiler.compile(name, file == null ? BUILT_IN : text(file), this::partial),
        name,
        values);
  }

  /** Reads a template's text, with its line breaks normalised as a page's content has them. */
  private String text(String name) {
    String text = context.text(name).replace("\r\n", "\n").replace('\r', '\n');
    read.put(name, text);
    return text;
  }

  /**
   * Reads a partial. It lies beside the template, and its name may leave out the template's
   * extension.
   */
  private String partial(String written) {
    String template = requireNonNull(file);
    if (loads.merge(written, 1, Integer::sum) > MOST_LOADS) {
      throw whereIsIncluded(written)
          .error("a partial includes itself without end: " + written + ".");
    }
    String name = context.names().of(Names.prefix(Names.folderOf(template)) + written);
    String ending = Names.last(template).replaceFirst("^.*?(\\.[^.]*)?$", "$1");
    for (String candidate :
        written.endsWith(ending) ? List.of(name) : List.of(name + ending, name)) {
      if (context.exists(candidate)) {
        String text = text(candidate);
        TemplateCompiler.compile(candidate, text, nested -> "");

        return text;
      }
    }
    throw whereIsIncluded(written)
        .error("there is no partial " + name + (written.endsWith(ending) ? "" : ending) + ".");
  }

  private Place whereIsIncluded(String partial) {
    Pattern tag = Pattern.compile("\\{\\{[><]\\s*" + Pattern.quote(partial) + "\\s*}}");
    for (Map.Entry<String, String> text : read.entrySet()) {
      Matcher found = tag.matcher(text.getValue());
      if (found.find()) {
        return Place.at(text.getKey(), text.getValue(), found.start());
      }
    }
    return new Place(requireNonNull(file), 0, 0);
  }
}
