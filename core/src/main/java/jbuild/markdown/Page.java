package jbuild.markdown;

import com.samskivert.mustache.Mustache;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jbuild.files.Names;
import jbuild.rules.Execution;
import jbuild.rules.PageMap;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * What a template can show of one output. Each value is worked out, and depended on, if it is used.
 */
final class Page implements Mustache.CustomContext {
  private final Execution execution;
  private final Execution.@Nullable Source source;
  private final Document document;
  private final String output;
  private final Map<String, List<Template>> lists;
  private final Map<String, Object> values = new HashMap<>();

  Page(
      Execution execution,
      Execution.@Nullable Source source,
      String output,
      Map<String, List<Template>> lists) {
    this.execution = execution;
    this.source = source;
    this.document =
        source == null ? new Document(output, "") : Document.read(execution, source.name());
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
              .flatMap(pattern -> execution.placeholders().patterns(pattern).stream())
              .toList());
    }
    return switch (name) {
      case "content" ->
          source == null
              ? ""
              : document.html(link -> Urls.inPage(execution, source.name(), output, link));
      case "title" -> document.title();
      case "url" -> Urls.between(execution.names(), site(), output);
      case "root" -> {
        String up = Urls.between(execution.names(), Names.folderOf(output), site());
        yield up.isEmpty() ? "./" : up + "/";
      }
      default -> Fields.get(document.matter().fields(), name);
    };
  }

  private String site() {
    return execution.siteOf(PageMap.folderOf(execution.job().shape()));
  }

  private List<ListedPage> list(List<String> patterns) {
    if (patterns.isEmpty()) {
      return List.of();
    }
    String site = site();
    return Lists.of(execution, patterns).stream()
        .map(entry -> new ListedPage(execution, entry, output, site, this::isField))
        .toList();
  }

  /** Whether a name stands for one of its own fields, and not for what holds on the whole page. */
  private boolean isField(String name) {
    return !name.equals("root")
        && !lists.containsKey(name)
        && Fields.keyFor(document.matter().fields(), name) != null;
  }
}
