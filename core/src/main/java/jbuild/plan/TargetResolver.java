package jbuild.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.action.PathExpander;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.files.Disk;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.ownership.Ownership;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * Turns the targets on a command line into rules, tasks and files.
 *
 * @param start the name of the folder that the user is in, from which a path is tried first
 */
public record TargetResolver(Plan plan, Disk disk, Ownership ownership, String start) {
  private static final Place COMMAND_LINE = new Place("the command line", 0, 0);

  /**
   * The named targets, or else the default ones, or else every rule.
   *
   * @throws BadRequest if one is unknown
   */
  public List<Input> resolve(List<String> words, @Nullable List<Template> defaults) {
    List<RuleResolver.Entry> entries = new ArrayList<>();
    if (!words.isEmpty()) {
      words.forEach(word -> entries.add(new RuleResolver.Entry(asEntry(word), COMMAND_LINE)));
    } else if (defaults != null) {
      entries.addAll(
          RuleResolver.Entry.of(defaults, new PathExpander(plan.resolver().variables())::inputs));
    } else {
      plan.resolver().all().stream()
          .filter(
              resolvedRule ->
                  resolvedRule.kind() == ResolvedRule.Kind.SINGLE
                      || resolvedRule.kind() == ResolvedRule.Kind.EACH)
          .forEach(
              resolvedRule ->
                  entries.add(
                      new RuleResolver.Entry(
                          resolvedRule.rule().name(), resolvedRule.rule().place())));
    }
    for (RuleResolver.Entry entry : entries) {
      for (Input input : plan.resolver().inputs(List.of(entry), null).list()) {
        if (input instanceof Input.Named named && !isKnown(named.name())) {
          throw unknown(named.name(), entry.place());
        }
      }
    }
    return plan.resolver().inputs(entries, null).list();
  }

  /**
   * Turns a typed target into an entry. A path is tried from the user's folder and then from the
   * project, and is taken as a pattern if neither is known.
   */
  private String asEntry(String word) {
    if (plan.resolver().get(word) != null || word.isEmpty()) {
      return word;
    }
    String typed = HomeFolder.expand(word);
    String here = typed.startsWith("/") ? typed : Names.prefix(start) + typed;
    for (String path : List.of(here, typed)) {
      String name = disk.names().of(path);
      if (isKnown(name)) {
        return Glob.forName(name);
      }
    }
    return HomeFolder.expandPattern(word, Glob::escape);
  }

  private boolean isKnown(String name) {
    return !plan.makers(name).isEmpty()
        || plan.holdsOutputs(name)
        || !plan.resolver().folderRules(name).isEmpty()
        || (ownership.ours(name) == null && disk.stamp(name).present());
  }

  private BadRequest unknown(String name, Place place) {
    Set<String> known = new HashSet<>(plan.resolver().ruleNames());
    known.addAll(plan.outputs());
    String cure = Spelling.suggest(name, known);
    String message =
        "\"%s\" is no rule, no task, and no file that a rule makes.%s"
            .formatted(name, cure.isEmpty() ? " jbuild --list shows the rules and tasks." : cure);
    return place.equals(COMMAND_LINE)
        ? new BadRequest("the target " + message)
        : place.error(message);
  }
}
