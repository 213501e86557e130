package jbuild.report;

import java.util.Collection;
import java.util.stream.Collectors;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.print.Json;
import jbuild.print.Palette;
import jbuild.print.Printable;
import jbuild.text.Template;

/**
 * The output of {@code --list}: the rules and tasks, as text, as JSON, or as bare names for shell
 * completion.
 */
public final class RuleList {
  private RuleList() {}

  /** A line for each rule, with its help or, lacking that, with its outputs. */
  public static String text(Collection<Rule> rules, Palette palette) {
    int width = rules.stream().mapToInt(rule -> rule.name().length()).max().orElse(0);
    StringBuilder text = new StringBuilder();
    for (Rule rule : rules) {
      String help = rule.get(RuleSetting.HELP);
      String makes =
          String.join(", ", rule.get(RuleSetting.TO).stream().map(Template::source).toList());
      text.append(palette.rule(Printable.name(rule.name())))
          .append(" ".repeat(width - rule.name().length() + 2));
      text.append(
              help.isEmpty()
                  ? palette.faint(Printable.name(rule.task() ? "(task)" : makes))
                  : Printable.name(help))
          .append('\n');
    }
    return text.toString();
  }

  /** Just the names, one a line. */
  public static String names(Collection<Rule> rules) {
    return rules.stream()
        .map(rule -> Printable.name(rule.name()) + "\n")
        .collect(Collectors.joining());
  }

  /** A JSON event "target" for each rule. */
  public static String json(Collection<Rule> rules) {
    return rules.stream()
        .map(
            rule ->
                Json.event(
                    "target",
                    json -> {
                      json.writeStringField("name", rule.name());
                      json.writeStringField("kind", rule.task() ? "task" : "rule");
                      json.writeStringField("help", rule.get(RuleSetting.HELP));
                    }))
        .collect(Collectors.joining());
  }
}
