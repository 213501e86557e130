package jbuild.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.action.PathExpander;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.files.Disk;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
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
    List<Input> inputs = new ArrayList<>();
    if (!words.isEmpty()) {
      for (String word : words) {
        Job job = jobOfTask(word);
        if (job != null) {
          inputs.add(new Input.Task(job.id()));
        } else {
          entries.add(new RuleResolver.Entry(asEntry(word), COMMAND_LINE));
        }
      }
    } else if (defaults != null) {
      entries.addAll(
          RuleResolver.Entry.of(defaults, new PathExpander(plan.resolver().variables())::inputs));
    } else {
      plan.resolver().all().stream()
          .filter(
              resolvedRule ->
                  resolvedRule.kind() == ResolvedRule.Kind.SINGLE
                      || (resolvedRule.kind() == ResolvedRule.Kind.EACH
                          && !resolvedRule.rule().task()))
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
    inputs.addAll(plan.resolver().inputs(entries, null).list());
    return inputs;
  }

  /** The job that a word of the form NAME:FILE stands for, if NAME is a task with {@code each}. */
  private @Nullable Job jobOfTask(String word) {
    for (ResolvedRule resolvedRule :
        plan.resolver().get(word) == null ? plan.resolver().all() : List.<ResolvedRule>of()) {
      Rule rule = resolvedRule.rule();
      String prefix = rule.name() + ":";
      if (rule.get(RuleSetting.EACH) && word.startsWith(prefix)) {
        String file = word.substring(prefix.length());
        return Stream.of(file.startsWith("/") ? file : Names.prefix(start) + file, file)
            .map(path -> plan.task(prefix + disk.names().of(path)))
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadRequest(
                        "the from of %s does not have the file \"%s\".%s"
                            .formatted(
                                rule,
                                file,
                                Spelling.suggest(
                                    word,
                                    plan.activeJobs(resolvedRule).stream()
                                        .map(Job::id)
                                        .toList()))));
      }
    }
    return null;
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
