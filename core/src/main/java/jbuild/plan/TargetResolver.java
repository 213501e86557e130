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
import jbuild.files.BuildFolder;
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
 * @param folder the folder of the build file that is nearest to the user
 */
public record TargetResolver(
    Plan plan, Disk disk, Ownership ownership, String start, BuildFolder folder) {
  private static final Place COMMAND_LINE = new Place("the command line", 0, 0);

  /**
   * The named targets.
   *
   * @throws BadRequest if one is unknown
   */
  public List<Input> resolve(List<String> words) {
    List<RuleResolver.Entry> entries = new ArrayList<>();
    List<Input> inputs = new ArrayList<>();
    for (String word : words) {
      Job job = jobOfTask(word);
      if (job != null) {
        inputs.add(new Input.Task(job.id()));
      } else {
        entries.add(new RuleResolver.Entry(asEntry(word), COMMAND_LINE));
      }
    }
    inputs.addAll(inputsOf(entries));
    return inputs;
  }

  /**
   * What the entries of a build file's {@code default} stand for or, without any, all its rules.
   *
   * @throws BadRequest if one is unknown
   */
  public List<Input> defaults(BuildFolder of, @Nullable List<Template> given) {
    if (given != null) {
      return inputsOf(
          RuleResolver.Entry.of(given, new PathExpander(plan.resolver().variables(), of)::inputs));
    }
    return inputsOf(
        plan.resolver().all().stream()
            .filter(
                resolvedRule ->
                    resolvedRule.kind() == ResolvedRule.Kind.SINGLE
                        || resolvedRule.kind() == ResolvedRule.Kind.COMPUTED
                        || (resolvedRule.kind() == ResolvedRule.Kind.EACH
                            && !resolvedRule.rule().task()))
            .map(ResolvedRule::rule)
            .filter(rule -> rule.folder() == of)
            .map(rule -> new RuleResolver.Entry(rule.name(), rule.place()))
            .toList());
  }

  private List<Input> inputsOf(List<RuleResolver.Entry> entries) {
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
   * The graph's name for what a word means in the user's folder, if it is a rule's or a task's. In
   * an included folder, its own rules go by their plain names, and those of the including project
   * by none.
   */
  private @Nullable String ruleNamed(String word) {
    String own = folder.ruleNamed(word);
    String name = own == null ? word : own;
    ResolvedRule found = plan.resolver().named(name, null);
    if (found != null
        ? folder.isTop() || !found.rule().folder().isTop()
        : plan.resolver().isListedTarget(name)) {
      return name;
    }
    return plan.resolver().isListedTarget(folder.qualify(word)) ? folder.qualify(word) : null;
  }

  /** The job that a word of the form NAME:FILE stands for, if NAME is a task with {@code each}. */
  private @Nullable Job jobOfTask(String word) {
    for (ResolvedRule resolvedRule :
        ruleNamed(word) == null ? plan.resolver().all() : List.<ResolvedRule>of()) {
      Rule rule = resolvedRule.rule();
      String prefix = rule.name() + ":";
      String typed = word.startsWith(prefix) ? word : folder.qualify(word);
      if (rule.get(RuleSetting.EACH) && typed.startsWith(prefix)) {
        String file = typed.substring(prefix.length());
        return Stream.of(
                file.startsWith("/") ? file : Names.prefix(start) + file,
                rule.folder().path(file),
                file)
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
    String rule = ruleNamed(word);
    if (rule != null || word.isEmpty()) {
      return rule == null ? word : rule;
    }
    String typed = HomeFolder.expand(word);
    String here = typed.startsWith("/") ? typed : Names.prefix(start) + typed;
    for (String path : List.of(here, folder.path(typed))) {
      String name = disk.names().of(path);
      if (isKnown(name)) {
        return Glob.forName(name);
      }
    }
    return folder.pattern(HomeFolder.expandPattern(word, Glob::escape));
  }

  private boolean isKnown(String name) {
    return !plan.makers(name).isEmpty()
        || plan.holdsOutputs(name)
        || (!plan.resolver().computedRules(name).isEmpty() && !name.matches("(?s).*[*{].*"))
        || !plan.resolver().lateRules(name).isEmpty()
        || (ownership.ours(name) == null && disk.stamp(name).present());
  }

  private BadRequest unknown(String missing, Place place) {
    BuildFolder from = place.equals(COMMAND_LINE) ? folder : BuildFolder.TOP;
    String name = disk.names().from(from.name(), missing);
    Set<String> known = new HashSet<>();
    plan.resolver().ruleNames().stream()
        .filter(rule -> from.isTop() || rule.startsWith(from.qualify("")))
        .forEach(rule -> known.add(from.unqualify(rule)));
    plan.outputs().forEach(output -> known.add(disk.names().from(from.name(), output)));
    String cure = Spelling.suggest(name, known);
    String message =
        "\"%s\" is no rule, no task, and no file that a rule makes.%s"
            .formatted(name, cure.isEmpty() ? " jbuild --list shows the rules and tasks." : cure);
    return place.equals(COMMAND_LINE)
        ? new BadRequest("the target " + message)
        : place.error(message);
  }
}
