package jbuild.rules;

import java.util.List;
import java.util.Objects;
import jbuild.files.Glob;
import org.jspecify.annotations.Nullable;

/**
 * One run of a rule, or a task.
 *
 * @param id what its trace and its files are kept under: its first output, or the task's name
 * @param source the file that it was made for, where a rule has a job for each
 * @param outputs a folder's name ends in a slash
 */
public record Job(
    ResolvedRule resolvedRule,
    String id,
    @Nullable String source,
    Glob.Match match,
    List<String> outputs) {

  /** Jobs may share a folder, so there the rule's name follows this. */
  private static final char SEPARATOR = '\0';

  static Job of(ResolvedRule resolvedRule, @Nullable String source, Glob.Match match) {
    List<String> outputs = resolvedRule.outputs(match);
    String name = resolvedRule.rule().name();
    String first = outputs.isEmpty() ? name : outputs.get(0);
    return new Job(
        resolvedRule, isFolder(first) ? first + SEPARATOR + name : first, source, match, outputs);
  }

  /** The first output, or the task's name, of the job that has an id. */
  public static String targetOf(String id) {
    int end = id.indexOf(SEPARATOR);
    return end < 0 ? id : id.substring(0, end);
  }

  /** Whether an output is a folder. */
  public static boolean isFolder(String output) {
    return output.endsWith("/");
  }

  /** Its first output, or the task's name. */
  public String target() {
    return targetOf(id);
  }

  /** Its rule. */
  public Rule rule() {
    return resolvedRule.rule();
  }

  /** Whether the name is one of its outputs, or lies in one of its folders. */
  public boolean writes(String name) {
    for (String output : outputs) {
      if (isFolder(output) ? name.startsWith(output) : name.equals(output)) {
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
