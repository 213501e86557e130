package jbuild.toml;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import jbuild.environment.Environment;
import jbuild.errors.Place;
import jbuild.rules.Action;
import jbuild.rules.BuildDefinition;
import jbuild.rules.Origin;
import jbuild.rules.Rule;
import jbuild.shell.CommandTemplate;
import jbuild.steps.ShellAction;
import jbuild.steps.StepKeys;
import jbuild.text.Durations;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** Reads the tables [rule.NAME] and [task.NAME]. */
final class TomlRules {

  private static final List<String> SHARED_KEYS =
      List.of(
          "needs",
          "after",
          "run",
          "depfile",
          "env",
          "cwd",
          "timeout",
          "retries",
          "pool",
          "help",
          "priority",
          "cancel",
          "dotfiles",
          "trace",
          "cache",
          "remote");
  private static final List<String> RULE_KEYS =
      List.of("from", "to", "step", "template", "lists", "classpath", "options");
  private static final List<String> TASK_KEYS = List.of("once", "service", "ready");

  private TomlRules() {}

  static Map<String, Rule> read(TomlSection top) {
    List<Rule> all = new ArrayList<>();
    for (String kind : List.of("rule", "task")) {
      String expected = "a table with a name, as in [" + kind + ".NAME]";
      TomlSection group = top.section(kind, "[" + kind + "]", expected);
      for (String name : group.keys()) {
        TomlSection section = group.section(name, kind + " \"" + name + "\"", expected);
        all.add(rule(name, section, kind.equals("task")));
      }
    }
    all.sort(Comparator.comparingInt(rule -> rule.place().line()));
    return BuildDefinition.byName(all);
  }

  private static Rule rule(String name, TomlSection section, boolean task) {
    Map<String, String> advice = new HashMap<>();

    for (String key : task ? RULE_KEYS : TASK_KEYS) {
      advice.put(
          key,
          task
              ? "which only a rule has. A task lists its inputs in needs, and makes no file."
              : "which only a task has. A rule runs to its end, and just when it has to.");
    }
    Action action = action(section);
    section.allow(
        Stream.concat((task ? TASK_KEYS : RULE_KEYS).stream(), SHARED_KEYS.stream()).toList(),
        advice);
    if (action == null && !task) {
      throw section
          .place()
          .error(section.title() + " has neither run nor step. An alias is a task.");
    }
    if (section.has("step")) {
      StepKeys.checkUser(
          section.text("step"),
          task,
          section.has("from"),
          section.title(),
          section.placeOfValue("step"));
    }
    Rule.Paths paths =
        new Rule.Paths(
            section.templates("from"),
            section.templates("to"),
            section.templates("needs"),
            section.templates("after"),
            section.flag("dotfiles", false),
            null,
            List.of());
    Origin origin = new Origin(section.place().file(), new TreeMap<>());
    return new Rule(
        name, section.place(), origin, task, paths, action, setting(section), policy(section));
  }

  private static @Nullable Action action(TomlSection section) {
    String step = section.text("step");
    TomlSection table =
        section.section(
            "lists",
            "the lists of " + section.title(),
            "a table such as { posts = \"posts/*.md\" }");
    SortedMap<String, List<Template>> lists = new TreeMap<>();
    table.keys().forEach(name -> lists.put(name, table.templates(name)));
    StepKeys keys =
        new StepKeys(
            section.template("template"),
            lists,
            section.templates("classpath"),
            section.values("options"));
    keys.check(
        step, section.title(), step == null ? section.place() : section.placeOfValue("step"));
    if (step == null) {
      return section.has("run")
          ? new ShellAction(section.templates("run").stream().map(CommandTemplate::new).toList())
          : null;
    }
    Place place = section.placeOfValue("step");
    if (section.has("run")) {
      throw place.error(section.title() + " has both run and step. Keep one of them.");
    }
    return keys.action(step);
  }

  private static Rule.Setting setting(TomlSection section) {
    SortedMap<String, Template> env = new TreeMap<>();
    List<String> inherited = List.of();
    if (section.hasList("env")) {
      inherited = section.templates("env").stream().map(Template::source).toList();
    } else {
      String expected = "a table such as { NAME = \"value\" }, or a list of names to track";
      TomlSection table = section.section("env", "the env of " + section.title(), expected);
      for (String name : table.keys()) {
        if (table.hasList(name)) {
          throw table.wrong(name, "one text");
        }
        env.put(name, table.values(name).get(0));
      }
    }
    for (String name : Stream.concat(env.keySet().stream(), inherited.stream()).toList()) {
      if (!Environment.isName(name)) {
        throw section.wrong("env", "made of names without =, as in { NAME = \"value\" }");
      }
    }
    return new Rule.Setting(
        section.template("depfile"),
        section.template("cwd"),
        env,
        inherited,
        section.flag("trace", false));
  }

  private static Rule.Policy policy(TomlSection section) {
    boolean service = section.flag("service", false);
    if (section.has("ready") && !service) {
      throw section
          .placeOfKey("ready")
          .error(section.title() + " has ready, which needs service = true.");
    }
    Duration timeout = null;
    if (section.has("timeout")) {
      timeout =
          section.values("timeout").stream()
              .findFirst()
              .flatMap(text -> Durations.parse(text.source()))
              .orElseThrow(
                  () -> section.wrong("timeout", "a time such as \"500ms\", \"30s\" or \"2m\""));
    }
    return new Rule.Policy(
        timeout,
        section.count("retries", 0),
        section.text("pool"),
        section.number("priority", 0),
        section.flag("once", false),
        section.flag("cancel", true),
        section.flag("cache", true),
        section.flag("remote", true),
        service ? Objects.requireNonNullElse(section.text("ready"), "") : null,
        Objects.requireNonNullElse(section.text("help"), ""));
  }
}
