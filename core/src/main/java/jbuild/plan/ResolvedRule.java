package jbuild.plan;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import jbuild.action.PathExpander;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.model.ComputedJob;
import jbuild.model.Origin;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.text.Template;
import jbuild.variables.Variables;
import org.jspecify.annotations.Nullable;

/**
 * A rule with the variables in its {@code from} and {@code to} filled in, so that the plan can
 * match files against it.
 */
public final class ResolvedRule {
  /** How many jobs a rule has. */
  public enum Kind {
    TASK,
    /** One, for all its inputs. */
    SINGLE,
    /** One for each file that {@code from} matches. */
    EACH,
    /** One for any file that is asked for and that {@code to} matches. */
    ON_DEMAND,
    /** Those that its finder names while building. */
    COMPUTED,
    /** Those that a Ninja file spells out. */
    LISTED
  }

  /** One output pattern of the rule, and whether it stands for a folder. */
  record Output(Glob glob, boolean folder) {
    /** The glob for the files that it stands for. */
    Glob files() {
      return folder ? glob.contents() : glob;
    }
  }

  private final Rule rule;
  private final Kind kind;
  private final List<Output> to = new ArrayList<>();
  private final List<String> variables;

  // RuleResolver sets these once every rule's outputs are known.
  private List<Input> from = List.of();
  private Origin origin;
  private long fingerprint;

  ResolvedRule(Rule rule, Variables values, Names names) {
    this.rule = rule;
    for (Template template : rule.get(RuleSetting.TO)) {
      for (String pattern :
          new PathExpander(values, rule.folder())
              .to(template, rule.origin().variables().keySet())) {
        for (Glob glob : Glob.parseAt(pattern, template.place(), names)) {
          to.add(checked(new Output(glob, Names.isFolder(pattern)), template.place()));
        }
      }
    }
    if (rule.task()) {
      kind = rule.get(RuleSetting.EACH) ? Kind.EACH : Kind.TASK;
    } else if (!rule.get(RuleSetting.LISTED_JOBS).isEmpty()) {
      kind = Kind.LISTED;
    } else if (to.isEmpty()) {
      throw rule.place().error(rule + " has no to. What makes no file is a task.");
    } else if (rule.find(RuleSetting.JOB_FINDER) != null) {
      kind = Kind.COMPUTED;
      if (to.get(0).glob().literal() != null
          || makesFolders()
          || !rule.get(RuleSetting.FROM).isEmpty()) {
        throw rule.place()
            .error(
                rule
                    + " has jobs, so it takes no from, and its to must be a pattern for the files that it may make, such as public/**.");
      }
    } else if (to.get(0).glob().literal() != null) {
      kind = Kind.SINGLE;
    } else {
      kind = rule.get(RuleSetting.FROM).isEmpty() ? Kind.ON_DEMAND : Kind.EACH;
    }
    if (rule.find(RuleSetting.MATCHING) != null && kind != Kind.ON_DEMAND) {
      throw rule.place()
          .error(rule + " has matching, so its to needs wildcards, or can be left out.");
    }
    variables = List.copyOf(Variables.namesIn(rule.jobTemplates(), rule.folder()));
    origin = rule.origin();
  }

  private Output checked(Output output, Place place) {
    String name = output.glob().toString();
    if (List.of(".", rule.folder().name(), Names.STATE, rule.origin().file(), rule.place().file())
            .contains(name)
        || name.startsWith(Names.STATE + "/")) {
      String what =
          name.equals(".") || name.equals(rule.folder().name())
              ? "the project's whole folder"
              : name;
      throw place.error(rule + " cannot make " + what + ". Name a file or a folder of its own.");
    }
    if (!to.isEmpty()
        && (to.get(0).glob().literal() == null) != (output.glob().literal() == null)) {
      throw place.error(
          rule
              + " has outputs with and without wildcards. Give the plain ones a rule of their own.");
    }
    return output;
  }

  void complete(List<Input> inputs, Origin madeUnder, long hash) {
    from = inputs;
    origin = madeUnder;
    fingerprint = hash;
  }

  public Rule rule() {
    return rule;
  }

  /** How many jobs it has. */
  public Kind kind() {
    return kind;
  }

  /** What the entries of {@code from} stand for. */
  public List<Input> from() {
    return from;
  }

  /** The variables that its jobs use. */
  public List<String> variables() {
    return variables;
  }

  /** The origin that its outputs are recorded under. */
  public Origin origin() {
    return origin;
  }

  /** A hash of all that its jobs' results depend on, beyond their files and variables. */
  public long fingerprint() {
    return fingerprint;
  }

  /** Texts that stand for its {@code from} and its {@code to}, as they were filled in. */
  public List<String> patterns() {
    List<String> texts = new ArrayList<>();
    for (Input input : from) {
      texts.add(input instanceof Input.Named file ? file.name() : ((FileSet) input).id());
    }
    texts.add("");
    to.forEach(output -> texts.add(output.glob().pattern() + (output.folder() ? "/" : "")));
    return texts;
  }

  List<Output> to() {
    return to;
  }

  boolean makesFolders() {
    return to.stream().anyMatch(Output::folder);
  }

  /** The globs for all that it may make. */
  List<Glob> files() {
    return to.stream().map(Output::files).toList();
  }

  /** Whether its jobs may make a name, or a file in the folder of that name. */
  public boolean mayMakeAtOrBelow(String name) {
    for (Output output : to) {
      Glob glob = output.glob();
      if (glob.base().startsWith(name + "/")
          || glob.mayMatchIn(name, true)
          || glob.match(name, true) != null) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the job for an output that its finder has named.
   *
   * @throws BadRequest if {@code to} does not match that
   */
  Job computed(ComputedJob found) {
    for (Output output : to) {
      Glob.Match match = output.glob().match(found.output(), true);
      if (match != null) {
        return Job.computed(this, found, match);
      }
    }
    throw rule.place()
        .error(
            "%s has found a job for %s, which its to does not match."
                .formatted(rule, found.output()));
  }

  boolean mayMake(List<Glob> globs) {
    return files().stream().anyMatch(output -> globs.stream().anyMatch(output::overlaps));
  }

  /** Returns the outputs of the job that has these values for the wildcards. */
  public List<String> outputs(Glob.Match match) {
    Set<String> outputs = new LinkedHashSet<>();
    for (Output output : to) {
      outputs.add(output.glob().fill(match) + (output.folder() ? "/" : ""));
    }
    return List.copyOf(outputs);
  }

  /**
   * Returns the job that would make an output on demand, or null if {@code to} does not match it.
   */
  @Nullable Job onDemand(String name) {
    for (Output output : to) {
      Glob.Match match =
          output.folder() == Names.isFolder(name)
              ? output.glob().match(Names.bare(name), true)
              : null;
      Predicate<String> test = rule.find(RuleSetting.MATCHING);
      if (match != null && (test == null || test.test(Names.bare(name)))) {
        return Job.of(this, null, match);
      }
    }
    return null;
  }
}
