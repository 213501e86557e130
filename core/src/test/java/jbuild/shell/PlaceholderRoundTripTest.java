package jbuild.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.errors.Place;
import jbuild.text.Choices;
import jbuild.text.Template;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A random command of texts, quotes and placeholders gives sh the words that it was made of. */
class PlaceholderRoundTripTest {
  private static final String AWKWARD = "a1 \n'\"`$\\()*?~#;&|=é";

  private Choices choose;
  private Map<Template.Placeholder, List<String>> values;

  @Property(seed = "1", tries = 60)
  void placeholdersAndWordsComeBack(@ForAll long seed) throws Exception {
    choose = new Choices(seed);
    values = new LinkedHashMap<>();
    StringBuilder command = new StringBuilder("printf '[%s]' first");
    List<String> words = new ArrayList<>(List.of("first"));
    for (int left = choose.number(1, 40); left > 0; left--) {
      command.append(choose.of(" ", "  ", "\t", " \\\n "));
      List<String> word = List.of("");
      for (int pieces = choose.number(1, 3); pieces > 0; pieces--) {
        List<String> endings = choose.flip() ? text(command) : placeholder(command);
        word = word.stream().flatMap(start -> endings.stream().map(end -> start + end)).toList();
      }
      words.addAll(word);
    }

    Template template = Template.parse(command.toString(), new Place("f", 1, 1));
    assertThat(template.placeholders())
        .as("%s", command)
        .containsExactlyElementsOf(values.keySet());
    String filled = new CommandTemplate(template).expand(values::get).text();
    Process shell = new ProcessBuilder("sh", "-c", filled).redirectErrorStream(true).start();
    shell.getOutputStream().close();
    assertThat(new String(shell.getInputStream().readAllBytes(), UTF_8))
        .as("%s gives %s", command, filled)
        .isEqualTo("[" + String.join("][", words) + "]");
    assertThat(shell.waitFor()).isZero();
  }

  /** Prints some quoted text, and returns what it stands for. */
  private List<String> text(StringBuilder command) {
    String text = choose.text(1, 4, AWKWARD);
    command.append(
        switch (choose.number(0, 2)) {
          case 0 -> "'" + text.replace("'", "'\\''") + "'";
          case 1 -> '"' + text.replaceAll("[\"`$\\\\]", "\\\\$0") + '"';
          default -> text.replaceAll("[^\\w\n]", "\\\\$0").replace("\n", "'\n'");
        });
    return List.of(text);
  }

  /** Prints a placeholder. Outside quotes it stands for each of its items, and in them for all. */
  private List<String> placeholder(StringBuilder command) {
    String name = choose.of("", "v", "é_", "a-") + (values.size() + 1);
    List<String> selectors = choose.list(0, 2, () -> choose.of("stem", "dir", "2"));
    List<String> items = choose.list(0, 2, () -> choose.text(0, 4, AWKWARD + "{}"));
    values.put(new Template.Placeholder(name, selectors), items);
    String quote = choose.of("", "'", "\"");
    command.append(quote + choose.of("{{", "{{ ") + name);
    selectors.forEach(selector -> command.append('.').append(selector));
    command.append(choose.of("}}", " }}") + quote);
    return quote.isEmpty() ? items : List.of(String.join(" ", items));
  }
}
