package jbuild.steps.markdown;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import jbuild.action.ActionContext;
import jbuild.action.BuiltInOracle;
import jbuild.action.OracleDefinition;

/**
 * Gathers the lists of pages that templates show, through two oracles. One reads a page's front
 * matter, so that an edit of its body reruns no list. The other sorts those, once for all the pages
 * that show the list.
 */
final class PageLists {
  private static final String MATTER = OracleDefinition.BUILT_IN + "the front matter of";
  private static final String LIST = OracleDefinition.BUILT_IN + "the list";

  static final Map<String, OracleDefinition> ORACLES =
      Map.of(
          MATTER,
          new BuiltInOracle(MarkdownStep.VERSION, PageLists::matter),
          LIST,
          new BuiltInOracle(MarkdownStep.VERSION, PageLists::gather));

  /** A page in a list. It has no output if no rule makes a page of it. */
  record Entry(Map<String, Object> fields, String output, String source) {}

  private PageLists() {}

  /** The pages that some patterns match: the newest first, and then by path. */
  static List<Entry> of(ActionContext context, List<String> patterns) {
    List<Entry> entries = new ArrayList<>();
    for (Object answer : (List<?>) requireNonNull(context.ask(LIST, String.join("\0", patterns)))) {
      List<?> parts = (List<?>) answer;
      Map<String, Object> fields = new TreeMap<>();
      ((Map<?, ?>) parts.get(0)).forEach((name, value) -> fields.put((String) name, value));
      entries.add(new Entry(fields, (String) parts.get(1), (String) parts.get(2)));
    }
    return entries;
  }

  private static Object matter(ActionContext context, String name) {
    MarkdownFile document = MarkdownFile.read(context, name);
    Map<String, Object> fields = new TreeMap<>(document.matter().fields());
    fields.put("title", document.title());
    return List.of(fields, document.matter().date());
  }

  private static Object gather(ActionContext context, String patterns) {
    record Dated(long date, String source, Object fields) {}
    List<Dated> pages = new ArrayList<>();
    for (String source : context.glob(List.of(patterns.split("\0", -1)))) {
      List<?> matter = (List<?>) requireNonNull(context.ask(MATTER, source));
      pages.add(new Dated((Long) matter.get(1), source, matter.get(0)));
    }
    pages.sort(Comparator.comparingLong(Dated::date).reversed().thenComparing(Dated::source));
    return pages.stream()
        .map(
            page ->
                List.of(
                    page.fields,
                    Objects.requireNonNullElse(context.pageOf(page.source), ""),
                    page.source))
        .toList();
  }
}
