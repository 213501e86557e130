package jbuild.toml;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import jbuild.model.Origin;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.rulebuilder.RuleBuilder;
import jbuild.text.Durations;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** Reads the tables [rule.NAME] and [task.NAME]. Each key is read by the type that it declares. */
final class TomlRules {
  private TomlRules() {}

  /** The file's rules and tasks, in the order in which they stand. */
  static List<Rule> read(TomlSection top) {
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
    return all;
  }

  private static Rule rule(String name, TomlSection section, boolean task) {
    RuleBuilder builder = new RuleBuilder(name, section.place(), task);
    Set<String> known = new LinkedHashSet<>();
    List<RuleSetting<?>> given = new ArrayList<>();
    for (RuleSetting<?> key : RuleSetting.all()) {
      if (key.type() == RuleSetting.Type.INTERNAL) {
        continue;
      }
      if (section.has(key.word())) {
        builder.checkAllowed(key, section.placeOfKey(key.word()));
        given.add(key);
      }
      if (key.isFor(task)) {
        known.add(key.word());
      }
    }
    section.allow(known);
    given.forEach(key -> set(builder, key, section));
    return builder.build(new Origin(section.place().file(), new TreeMap<>()));
  }

  @SuppressWarnings("unchecked") // A key's type says what class its value has.
  private static <T> void set(RuleBuilder builder, RuleSetting<T> key, TomlSection section) {
    T value = (T) value(section, key.word(), key.type());
    if (value != null) {
      builder.set(key, value, section.placeOfValue(key.word()));
    }
  }

  /**
   * Reads a key's value. Returns null if two keys share the word, and it is written in the other's
   * form.
   */
  private static @Nullable Object value(TomlSection section, String word, RuleSetting.Type type) {
    return switch (type) {
      case TEMPLATES -> section.templates(word);
      case WORDS -> section.values(word);
      case TEMPLATE -> section.template(word);
      case TEXT -> section.text(word);
      case FLAG -> section.flag(word, false);
      case NUMBER, COUNT -> section.number(word, 0);
      case DURATION ->
          section.values(word).stream()
              .findFirst()
              .flatMap(text -> Durations.parse(text.source()))
              .orElseThrow(
                  () -> section.wrong(word, "a time such as \"500ms\", \"30s\" or \"2m\""));
      case NAMED_LISTS -> namedLists(section, word);
      case ENVIRONMENT -> section.hasList(word) ? null : environment(section, word);
      case ENVIRONMENT_NAMES ->
          section.hasList(word)
              ? section.templates(word).stream().map(Template::source).toList()
              : null;
      case INTERNAL -> null;
    };
  }

  private static Map<String, List<Template>> namedLists(TomlSection section, String word) {
    TomlSection table =
        section.section(
            word,
            "the " + word + " of " + section.title(),
            "a table such as { posts = \"posts/*.md\" }");
    Map<String, List<Template>> lists = new TreeMap<>();
    table.keys().forEach(name -> lists.put(name, table.templates(name)));
    return lists;
  }

  private static Map<String, Template> environment(TomlSection section, String word) {
    String expected = "a table such as { NAME = \"value\" }, or a list of names to track";
    TomlSection table = section.section(word, "the " + word + " of " + section.title(), expected);
    Map<String, Template> env = new TreeMap<>();
    for (String name : table.keys()) {
      if (table.hasList(name)) {
        throw table.wrong(name, "one text");
      }
      env.put(name, table.values(name).get(0));
    }
    return env;
  }
}
