package jbuild.plan;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import jbuild.action.JobInfo;
import jbuild.errors.Place;
import jbuild.event.Event;
import jbuild.files.BuildFolder;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.model.ComputedJob;
import jbuild.model.ListedJob;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import org.jspecify.annotations.Nullable;

/**
 * One unit of work in the plan: one run of a rule, a task, or a Ninja edge.
 *
 * @param id the name under which its run record and its files are stored: its first output, or the
 *     task's name
 * @param source the file that it was made for, where a rule has a job for each
 * @param outputs its declared outputs, of which a folder's name ends in a slash
 * @param listed the statement that spells the job out, or null if it comes from a rule's patterns
 * @param computed what its rule's finder has said of it, if the rule has one
 */
public record Job(
    ResolvedRule resolvedRule,
    String id,
    @Nullable String source,
    Glob.Match match,
    List<String> outputs,
    @Nullable ListedJob listed,
    @Nullable ComputedJob computed)
    implements JobInfo {

  /**
   * Jobs may share a folder output, so such a job's id is the folder, this, and the rule's name.
   */
  private static final char SEPARATOR = '\0';

  static Job of(ResolvedRule resolvedRule, @Nullable String source, Glob.Match match) {
    List<String> outputs = resolvedRule.outputs(match);
    String name = resolvedRule.rule().name();
    String id;
    if (!outputs.isEmpty()) {
      id = Names.isFolder(outputs.get(0)) ? outputs.get(0) + SEPARATOR + name : outputs.get(0);
    } else if (source != null) {
      id = name + ":" + source;
    } else {
      id = Objects.requireNonNullElse(resolvedRule.rule().find(RuleSetting.TARGET), name);
    }
    return new Job(resolvedRule, id, source, match, outputs, null, null);
  }

  static Job of(ResolvedRule resolvedRule, ListedJob listed) {
    return new Job(
        resolvedRule,
        listed.outputs().get(0),
        null,
        Glob.Match.NONE,
        listed.outputs(),
        listed,
        null);
  }

  static Job computed(ResolvedRule resolvedRule, ComputedJob computed, Glob.Match match) {
    return new Job(
        resolvedRule, computed.output(), null, match, List.of(computed.output()), null, computed);
  }

  @Override
  public byte[] value() {
    return requireNonNull(computed).value();
  }

  /** The first output, or the task's name, of the job that has an id. */
  public static String targetOf(String id) {
    int end = id.indexOf(SEPARATOR);
    return end < 0 ? id : id.substring(0, end);
  }

  @Override
  public String target() {
    return targetOf(id);
  }

  @Override
  public List<String> matches() {
    return match.values();
  }

  @Override
  public boolean isTask() {
    return rule().task();
  }

  @Override
  public String ruleTitle() {
    return rule().toString();
  }

  @Override
  public Place rulePlace() {
    return rule().place();
  }

  @Override
  public BuildFolder buildFolder() {
    return rule().folder();
  }

  /** Where the job is declared: by its own statement, or else by its rule. */
  public Place place() {
    return listed == null ? rule().place() : listed.place();
  }

  /** Its name in events. */
  public Event.JobName name() {
    return new Event.JobName(rule().name(), target(), listed == null ? "" : listed.description());
  }

  /** Whether it runs nothing, and only stands for its inputs. */
  public boolean isAlias() {
    return listed == null ? rule().action() == null : listed.isAlias();
  }

  public Rule rule() {
    return resolvedRule.rule();
  }

  /** Whether the name is one of its outputs, or lies in one of its folders. */
  public boolean writes(String name) {
    for (String output : outputs) {
      if (Names.isFolder(output) ? name.startsWith(output) : name.equals(output)) {
        return true;
      }
    }
    return false;
  }

  /** Whether both stand for the same run of the same rule. */
  boolean sameAs(Job other) {
    return resolvedRule == other.resolvedRule
        && id.equals(other.id)
        && Objects.equals(source, other.source);
  }

  /** The job as messages name it. */
  @Override
  public String toString() {
    return rule() + (source == null ? "" : " for " + source) + " (" + rule().place() + ")";
  }
}
