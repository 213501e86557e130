package jbuild.markdown;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import jbuild.rules.Asker;
import jbuild.rules.BuiltInQuestion;
import jbuild.rules.Question;

/**
 * Lists of pages, as two oracles. One reads a page's front matter, so that an edit of its body goes
 * no further; the other gathers those, once for all the pages that show the list.
 */
final class Lists {
  private static final String MATTER = Question.BUILT_IN + "the front matter of";
  private static final String LIST = Question.BUILT_IN + "the list";

  static final Map<String, Question> ORACLES =
      Map.of(
          MATTER,
          new BuiltInQuestion(Markdown.VERSION, Lists::matter),
          LIST,
          new BuiltInQuestion(Markdown.VERSION, Lists::gather));

  /** A page in a list. It has no output if no rule makes a page of it. */
  record Entry(Map<String, Object> fields, String output, String source) {}

  private Lists() {}

  /** The pages that some patterns match: the newest first, and then by path. */
  static List<Entry> of(Asker asker, List<String> patterns) {
    List<Entry> entries = new ArrayList<>();
    for (Object answer : (List<?>) requireNonNull(asker.ask(LIST, String.join("\0", patterns)))) {
      List<?> parts = (List<?>) answer;
      Map<String, Object> fields = new TreeMap<>();
      ((Map<?, ?>) parts.get(0)).forEach((name, value) -> fields.put((String) name, value));
      entries.add(new Entry(fields, (String) parts.get(1), (String) parts.get(2)));
    }
    return entries;
  }

  private static Object matter(Asker asker, String name) {
    Document document = Document.read(asker, name);
    Map<String, Object> fields = new TreeMap<>(document.matter().fields());
    fields.put("title", document.title());
    return List.of(fields, document.matter().date());
  }

  private static Object gather(Asker asker, String patterns) {
    record Dated(long date, String source, Object fields) {}
    List<Dated> pages = new ArrayList<>();
    for (String source : asker.glob(List.of(patterns.split("\0", -1)))) {
      List<?> matter = (List<?>) requireNonNull(asker.ask(MATTER, source));
      pages.add(new Dated((Long) matter.get(1), source, matter.get(0)));
    }
    pages.sort(Comparator.comparingLong(Dated::date).reversed().thenComparing(Dated::source));
    return pages.stream()
        .map(
            page ->
                List.of(
                    page.fields,
                    Objects.requireNonNullElse(asker.pageOf(page.source), ""),
                    page.source))
        .toList();
  }
}
