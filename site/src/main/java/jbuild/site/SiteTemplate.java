package jbuild.site;

import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.api.Context;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.mustache.TemplateCompiler;
import jbuild.site.structure.Addresses;
import org.jspecify.annotations.Nullable;

/**
 * A compiled template with all the partials that it can reach: the user's where there are any, and
 * else the theme's. For any thread.
 */
final class SiteTemplate {
  private static final Pattern PARTIAL = Pattern.compile("\\{\\{[><]\\s*([^{}\\s]+)\\s*}}");

  private final String file;
  private final Template template;

  private SiteTemplate(String file, Template template) {
    this.file = file;
    this.template = template;
  }

  /**
   * Reads the template with a name, if there is one.
   *
   * @throws BadRequest with the place of a mistake
   */
  static Optional<SiteTemplate> read(Context context, String folder, String name) {
    String text = text(context, folder, name);
    if (text == null) {
      return Optional.empty();
    }
    Map<String, String> texts = new HashMap<>(Map.of(name, text));
    Deque<String> todo = new ArrayDeque<>();
    for (String next = name; next != null; next = todo.poll()) {
      String file = Addresses.join(folder, next);
      String own = requireNonNull(texts.get(next));
      TemplateCompiler.compile(file, own, partial -> "");
      for (Matcher tag = PARTIAL.matcher(own); tag.find(); ) {
        String partial = withEnding(tag.group(1));
        String found =
            texts.containsKey(partial) ? texts.get(partial) : text(context, folder, partial);
        if (found == null) {
          throw Place.at(file, own, tag.start())
              .error("there is no partial " + Addresses.join(folder, partial) + ".");
        } else if (texts.put(partial, found) == null) {
          todo.add(partial);
        }
      }
    }
    String file = Addresses.join(folder, name);
    return Optional.of(
        new SiteTemplate(
            file,
            TemplateCompiler.compile(
                file,
                text,
                partial -> {
                  String found = texts.get(withEnding(partial));
                  if (found == null) {
                    throw new Place(file, 0, 0)
                        .error(
                            "the partial "
                                + partial
                                + " must be named in a tag with the usual braces.");
                  }
                  return found;
                })));
  }

  static String withEnding(String name) {
    return Addresses.lastOf(name).contains(".") ? name : name + ".html";
  }

  private static @Nullable String text(Context context, String folder, String name) {
    String own = usersText(context, folder, name);
    if (own != null && !isForeign(own)) {
      return own.replace("\r\n", "\n");
    }
    return BuiltInTheme.FILES.contains(name) ? BuiltInTheme.text(name) : null;
  }

  /** The text of the user's file with a name, if there is one. */
  static @Nullable String usersText(Context context, String folder, String name) {
    String path = SiteSettings.pathIn(folder, name);
    return context.exists(path) ? context.read(path) : null;
  }

  /**
   * Whether a template is in Tera's, Jinja's or Liquid's language. Zola keeps such files under the
   * same names.
   */
  static boolean isForeign(String text) {
    return text.contains("{%") && text.contains("%}");
  }

  String fill(Mustache.CustomContext values) {
    try {
      return TemplateCompiler.fill(template, file, values);
    } catch (StackOverflowError e) {
      throw new Place(file, 0, 0).error("a partial includes itself without end.");
    }
  }
}
