package jbuild.toml;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import jbuild.model.BuildDefinition;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.rulebuilder.DefinitionBuilder;
import jbuild.snapshot.Snapshot;
import jbuild.text.Choices;
import jbuild.text.Template;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random rules, tasks and variables, printed as jbuild.toml, are read back as they were made. */
class TomlRoundTripTest {
  /** The parts of a rule that are compared. The lists are from, to, needs, after and run. */
  private record Model(
      String name,
      boolean task,
      List<List<String>> lists,
      Map<String, String> env,
      boolean trace,
      Policy policy) {

    static Model of(Rule rule) {
      Map<String, String> env = new TreeMap<>();
      rule.get(RuleSetting.ENV).forEach((name, value) -> env.put(name, value.source()));
      return new Model(
          rule.name(),
          rule.task(),
          List.of(
              sources(rule.get(RuleSetting.FROM)),
              sources(rule.get(RuleSetting.TO)),
              sources(rule.get(RuleSetting.NEEDS)),
              sources(rule.get(RuleSetting.AFTER)),
              sources(rule.action().templates())),
          env,
          rule.get(RuleSetting.TRACE),
          new Policy(
              rule.find(RuleSetting.TIMEOUT),
              rule.get(RuleSetting.RETRIES),
              rule.find(RuleSetting.POOL),
              rule.get(RuleSetting.PRIORITY),
              rule.get(RuleSetting.ONCE),
              rule.get(RuleSetting.CANCEL),
              rule.get(RuleSetting.CACHE),
              rule.get(RuleSetting.REMOTE),
              rule.get(RuleSetting.SERVICE),
              rule.get(RuleSetting.HELP)));
    }
  }

  private record Policy(
      Duration timeout,
      long retries,
      String pool,
      long priority,
      boolean once,
      boolean cancel,
      boolean cache,
      boolean remote,
      boolean service,
      String help) {}

  private Choices choose;

  private static List<String> sources(List<Template> templates) {
    return templates.stream().map(Template::source).toList();
  }

  @Property(seed = "1", tries = 100)
  void rulesVariablesAndPoolsComeBack(@ForAll long seed) {
    choose = new Choices(seed);
    int size = choose.number(1, 99);
    StringBuilder toml = new StringBuilder("pools.p = " + size + "\n[vars]\n");
    Map<String, List<String>> variables = new LinkedHashMap<>();
    for (int i = choose.number(1, 3); i > 0; i--) {
      // Every text may use v1, so that one must be defined, and must not use itself.
      variables.put("v" + i, i == 1 ? choose.list(0, 2, this::plainText) : texts(0));
      toml.append(line("v" + i, list(variables.get("v" + i))));
    }
    List<Model> rules = new ArrayList<>();
    for (int i = choose.number(1, 3); i > 0; i--) {
      rules.add(rule(choose.of("r", "a b", "a.é") + i));
      toml.append(print(rules.get(rules.size() - 1)));
    }
    String text = toml.toString().replace("\n", choose.of("\n", "\r\n"));

    DefinitionBuilder builder = new DefinitionBuilder();
    TomlReader.read(text, "jbuild.toml", builder, Path.of(""), new TomlCache(Snapshot.NONE));
    BuildDefinition read = builder.build(List.of());
    assertThat(read.rules().values()).as(text).map(Model::of).isEqualTo(rules);
    Map<String, List<String>> values = new LinkedHashMap<>();
    read.variables().forEach((name, value) -> values.put(name, sources(value.templates())));
    assertThat(values).as(text).isEqualTo(variables);
    assertThat(read.pools()).isEqualTo(Map.of("p", size));
  }

  private Model rule(String name) {
    boolean task = choose.flip();
    Map<String, String> env = new TreeMap<>();
    choose.list(0, 2, () -> choose.text(1, 2, "AB_")).forEach(key -> env.put(key, text()));
    List<String> run =
        choose.list(
            1, 2, () -> (task ? "echo '" : "echo {{out}} '") + text().replace("'", "") + "'\ntrue");
    return new Model(
        name,
        task,
        List.of(task ? List.of() : texts(0), task ? List.of() : texts(1), texts(0), texts(0), run),
        env,
        choose.flip(),
        new Policy(
            choose.flip() ? null : Duration.ofSeconds(choose.number(1, 99)),
            choose.number(0, 2),
            choose.flip() ? null : "p",
            choose.number(-1, 1),
            task && choose.flip(),
            choose.flip(),
            choose.flip(),
            choose.flip(),
            false,
            choose.flip() ? "" : text()));
  }

  private String print(Model rule) {
    List<String> lines = new ArrayList<>();
    List<String> keys = List.of("from", "to", "needs", "after", "run");
    for (int i = 0; i < keys.size(); i++) {
      List<String> items = rule.lists().get(i);
      lines.add(items.isEmpty() ? "" : line(keys.get(i), list(items)));
    }
    rule.env().forEach((name, value) -> lines.add(line("env." + name, choose.tomlString(value))));
    Policy policy = rule.policy();
    if (policy.timeout() != null) {
      String time = choose.of("%ds", "%d000ms").formatted(policy.timeout().toSeconds());
      lines.add(line("timeout", choose.tomlString(time)));
    }
    lines.add(policy.pool() == null ? "" : line("pool", choose.tomlString(policy.pool())));
    lines.add(policy.help().isEmpty() ? "" : line("help", choose.tomlString(policy.help())));
    lines.add(rule.task() ? optional("once", policy.once(), false) : "");
    lines.add(optional("retries", policy.retries(), 0L));
    lines.add(optional("priority", policy.priority(), 0L));
    lines.add(optional("trace", rule.trace(), false));
    lines.add(optional("cancel", policy.cancel(), true));
    lines.add(optional("cache", policy.cache(), true));
    lines.add(optional("remote", policy.remote(), true));

    StringBuilder table = new StringBuilder(rule.task() ? "[task." : "[rule.");
    table.append(choose.doubleQuoted(rule.name())).append("]\n");
    while (!lines.isEmpty()) {
      table.append(lines.remove(choose.number(0, lines.size() - 1)));
    }
    return table.toString();
  }

  /** A key that may be left out if it has its usual value. */
  private String optional(String key, Object value, Object usual) {
    return value.equals(usual) && choose.flip() ? "" : line(key, value.toString());
  }

  private String line(String key, String value) {
    return choose.of("", "\t")
        + key
        + choose.of("=", " = ")
        + value
        + choose.of("\n", " # [a]\n\n");
  }

  private String list(List<String> items) {
    return items.size() == 1 && choose.flip()
        ? choose.tomlString(items.get(0))
        : items.stream()
            .map(choose::tomlString)
            .collect(joining(choose.of(", ", ", # note\n  "), "[", "]"));
  }

  private List<String> texts(int least) {
    return choose.list(least, 2, this::text);
  }

  private String text() {
    return plainText() + choose.of("", "{{v1}}");
  }

  private String plainText() {
    return choose.text(1, 6, "ab */.'\"\\#=,[]é😀");
  }
}
