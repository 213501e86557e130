package jbuild.markdown;

import com.samskivert.mustache.Mustache;
import java.util.ArrayList;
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
              : document.html(link -> Urls.rewrite(execution, source, output, link));
      case "title" -> document.title();
      case "url" -> Urls.between(execution.names(), site(), output);
      case "root" -> {
        String up = Urls.between(execution.names(), Names.folderOf(output), site());
        yield up.isEmpty() ? "./" : up + "/";
      }
      default -> document.matter().fields().get(name);
    };
  }

  private String site() {
    return execution.siteOf(PageMap.folderOf(execution.job().shape()));
  }

  private List<Map<String, Object>> list(List<String> patterns) {
    List<Map<String, Object>> items = new ArrayList<>();
    String site = site();
    for (Lists.Entry entry :
        patterns.isEmpty() ? List.<Lists.Entry>of() : Lists.of(execution, patterns)) {
      Map<String, Object> item = entry.fields();
      // Mustache would take what an item lacks from the page that shows it.
      document.matter().fields().keySet().forEach(name -> item.putIfAbsent(name, ""));
      item.put(
          "url",
          entry.output().isEmpty() ? "" : Urls.between(execution.names(), site, entry.output()));
      item.put("current", entry.output().equals(output));
      items.add(item);
    }
    return items;
  }
}
