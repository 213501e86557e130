package jbuild.steps.markdown;

import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.MustacheParseException;
import java.io.StringReader;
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
import org.jspecify.annotations.Nullable;

/** A Mustache template and its partials. The job comes to depend on each file as it is read. */
final class PageTemplate {
  static final String BUILT_IN = PackagedResources.text(PageTemplate.class, "page.html");

  private static final Pattern LINE = Pattern.compile(" @ line (\\d+)$");
  private static final Pattern UNCLOSED =
      Pattern.compile("\\{\\{(?![!=])(?:(?!}}).)*+$", Pattern.MULTILINE);

  private static final Mustache.Compiler COMPILER =
      Mustache.compiler()
          .defaultValue("")
          .emptyStringIsFalse(true)
          .withEscaper(PageTemplate::escape)
          .withFormatter(Fields::text)
          .withCollector(new FieldCollector());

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

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  String fill(Mustache.CustomContext values) {
    if (file == null) {
      return COMPILER.compile(BUILT_IN).execute(values);
    }
    try {
      return compile(COMPILER.withLoader(name -> new StringReader(partial(name))), file, text(file))
          .execute(values);
    } catch (MustacheException e) {
      Throwable cause = e;
      while (cause instanceof MustacheException && cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw cause instanceof MustacheException || !(cause instanceof RuntimeException own)
          ? new Place(file, 0, 0).error("cannot fill it: " + e.getMessage())
          : own;
    }
  }

  /** Reads a template's text, with its line breaks normalised as a page's content has them. */
  private String text(String name) {
    return context.text(name).replace("\r\n", "\n").replace('\r', '\n');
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
        compile(COMPILER.withLoader(nested -> new StringReader("")), candidate, text);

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

  private com.samskivert.mustache.Template compile(
      Mustache.Compiler compiler, String name, String text) {
    read.put(name, text);
    Matcher unclosed = UNCLOSED.matcher(text);
    if (!text.contains("{{=") && unclosed.find()) {
      throw Place.at(name, text, unclosed.start()).error("this tag needs its }} on the same line.");
    }
    try {
      return compiler.compile(text);
    } catch (MustacheParseException e) {
      Matcher line = LINE.matcher(String.valueOf(e.getMessage()));
      throw new Place(name, line.find() ? Integer.parseInt(line.group(1)) : 0, 0)
          .error("this is not a valid template. " + line.replaceFirst("") + ".");
    }
  }
}
