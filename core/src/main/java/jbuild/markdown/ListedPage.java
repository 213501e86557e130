package jbuild.markdown;

import com.samskivert.mustache.Mustache;
import java.util.function.Predicate;
import jbuild.rules.Execution;
import org.jspecify.annotations.Nullable;

/**
 * What a template can show of one page in a list. Its file is read, and depended on, only if its
 * content is shown.
 *
 * @param output the page that shows the list
 * @param site the top of that page's site
 * @param isFieldOfOutput whether a name is one of that page's own fields
 */
record ListedPage(
    Execution execution,
    Lists.Entry entry,
    String output,
    String site,
    Predicate<String> isFieldOfOutput)
    implements Mustache.CustomContext {

  /** Null has Mustache look further out, so a name that must not be found there is empty. */
  @Override
  public @Nullable Object get(String name) {
    return switch (name) {
      case "url" ->
          entry.output().isEmpty() ? "" : Urls.between(execution.names(), site, entry.output());
      case "current" -> entry.output().equals(output);
      case "content" -> entry.fields().containsKey(name) ? entry.fields().get(name) : content();
      default -> {
        Object own = Fields.get(entry.fields(), name);
        yield own == null && isFieldOfOutput.test(name) ? "" : own;
      }
    };
  }

  private String content() {
    return Document.read(execution, entry.source())
        .html(link -> Urls.inList(execution, entry, output, link));
  }
}
