package jbuild.mustache;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.MustacheParseException;
import com.samskivert.mustache.Template;
import java.io.StringReader;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.frontmatter.Fields;

/** Compiles templates that show the values of {@link Fields}, and escape them for HTML. */
public final class TemplateCompiler {
  private static final Pattern LINE = Pattern.compile(" @ line (\\d+)$");
  private static final Pattern UNCLOSED =
      Pattern.compile("\\{\\{(?![!=])(?:(?!}}).)*+$", Pattern.MULTILINE);
  private static final Mustache.Compiler COMPILER =
      Mustache.compiler()
          .defaultValue("")
          .emptyStringIsFalse(true)
          .withEscaper(TemplateCompiler::escape)
          .withFormatter(Fields::text)
          .withCollector(new FieldCollector());

  private TemplateCompiler() {}

  /** Escapes a text for HTML or XML, also within an attribute. */
  public static String escape(String text) {
    StringBuilder escaped = null;
    int done = 0;
    for (int i = 0; i < text.length(); i++) {
      String entity =
          switch (text.charAt(i)) {
            case '&' -> "&amp;";
            case '<' -> "&lt;";
            case '>' -> "&gt;";
            case '"' -> "&quot;";
            case '\'' -> "&#39;";
            default -> null;
          };
      if (entity != null) {
        escaped = escaped == null ? new StringBuilder(text.length() + 32) : escaped;
        escaped.append(text, done, i).append(entity);
        done = i + 1;
      }
    }
    return escaped == null ? text : escaped + text.substring(done);
  }

  /**
   * Compiles the text of a file. Several threads may fill the result at once.
   *
   * @param partials gives a partial's text by its name, when that is first used
   * @throws BadRequest with the line of a mistake
   */
  public static Template compile(String name, String text, UnaryOperator<String> partials) {
    Matcher unclosed = UNCLOSED.matcher(text);
    if (!text.contains("{{=") && unclosed.find()) {
      throw Place.at(name, text, unclosed.start()).error("this tag needs its }} on the same line.");
    }
    try {
      return COMPILER
          .withLoader(partial -> new StringReader(partials.apply(partial)))
          .compile(text);
    } catch (MustacheParseException e) {
      Matcher line = LINE.matcher(String.valueOf(e.getMessage()));
      throw new Place(name, line.find() ? Integer.parseInt(line.group(1)) : 0, 0)
          .error("this is not a valid template. " + line.replaceFirst("") + ".");
    }
  }

  /**
   * Fills a template. What the values or the partials throw comes out as it is.
   *
   * @param name the file that a mistake is blamed on
   */
  public static String fill(Template template, String name, Mustache.CustomContext values) {
    try {
      return template.execute(values);
    } catch (MustacheException e) {
      Throwable cause = e;
      while (cause instanceof MustacheException && cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw cause instanceof MustacheException || !(cause instanceof RuntimeException own)
          ? new Place(name, 0, 0).error("cannot fill it: " + e.getMessage())
          : own;
    }
  }
}
