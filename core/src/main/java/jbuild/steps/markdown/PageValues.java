package jbuild.steps.markdown;

import com.samskivert.mustache.Mustache;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jbuild.action.JobContext;
import jbuild.files.Names;
import jbuild.frontmatter.Fields;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * The values that a template can show of one page. Each is worked out, and depended on, only if it
 * is used.
 */
final class PageValues implements Mustache.CustomContext {
  private final JobContext jobContext;
  private final JobContext.@Nullable Source source;
  private final MarkdownFile document;
  private final String output;
  private final Map<String, List<Template>> lists;
  private final Map<String, Object> values = new HashMap<>();

  PageValues(
      JobContext jobContext,
      JobContext.@Nullable Source source,
      String output,
      Map<String, List<Template>> lists) {
    this.jobContext = jobContext;
    this.source = source;
    this.document =
        source == null
            ? new MarkdownFile(output, "")
            : MarkdownFile.read(jobContext, source.name());
    this.output = output;
    this.lists = lists;
  }

  @Override
  public @Nullable Object get(String name) {
    return values.computeIfAbsent(name, this::workOut);
  }

  private @Nullable Object workOut(String name) {
    List<Template> patterns = lists.get(name);
    if (patterns != null) {
      return list(
          patterns.stream()
              .flatMap(pattern -> jobContext.placeholders().patterns(pattern).stream())
              .toList());
    }
    return switch (name) {
      case "content" ->
          source == null
              ? ""
              : document.html(link -> PageUrls.inPage(jobContext, source.name(), output, link));
      case "title" -> document.title();
      case "url" -> PageUrls.between(jobContext.names(), site(), output);
      case "root" -> {
        String up = PageUrls.between(jobContext.names(), Names.folderOf(output), site());
        yield up.isEmpty() ? "./" : up + "/";
      }
      default -> Fields.get(document.matter().fields(), name);
    };
  }

  private String site() {
    return jobContext.siteOf(jobContext.outputFolder());
  }

  private List<ListedPage> list(List<String> patterns) {
    if (patterns.isEmpty()) {
      return List.of();
    }
    String site = site();
    return PageLists.of(jobContext, patterns).stream()
        .map(entry -> new ListedPage(jobContext, entry, output, site, this::isField))
        .toList();
  }

  /**
   * Whether a name stands for a field of the page's front matter, and not for {@code root} or a
   * list.
   */
  private boolean isField(String name) {
    return !name.equals("root")
        && !lists.containsKey(name)
        && Fields.keyFor(document.matter().fields(), name) != null;
  }
}
