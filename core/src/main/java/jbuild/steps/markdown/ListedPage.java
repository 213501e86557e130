package jbuild.steps.markdown;

import com.samskivert.mustache.Mustache;
import java.util.function.Predicate;
import jbuild.action.JobContext;
import jbuild.frontmatter.Fields;
import org.jspecify.annotations.Nullable;

/**
 * The values that a template can show of one page in a list. Its file is read, and depended on,
 * only if its content is shown.
 *
 * @param output the page that shows the list
 * @param site the top of that page's site
 * @param isFieldOfOutput whether a name is one of that page's own fields
 */
record ListedPage(
    JobContext jobContext,
    PageLists.Entry entry,
    String output,
    String site,
    Predicate<String> isFieldOfOutput)
    implements Mustache.CustomContext {

  /**
   * Returns a value. On null Mustache looks in the page that shows the list, so a field that must
   * not come from there is an empty text.
   */
  @Override
  public @Nullable Object get(String name) {
    return switch (name) {
      case "url" ->
          entry.output().isEmpty()
              ? ""
              : PageUrls.between(jobContext.names(), site, entry.output());
      case "current" -> entry.output().equals(output);
      case "content" -> entry.fields().containsKey(name) ? entry.fields().get(name) : content();
      default -> {
        Object own = Fields.get(entry.fields(), name);
        yield own == null && isFieldOfOutput.test(name) ? "" : own;
      }
    };
  }

  private String content() {
    return MarkdownFile.read(jobContext, entry.source())
        .html(link -> PageUrls.inList(jobContext, entry, output, link));
  }
}
