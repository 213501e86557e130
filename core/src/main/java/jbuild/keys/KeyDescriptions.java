package jbuild.keys;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import jbuild.action.OracleDefinition;
import jbuild.errors.Truncation;
import jbuild.files.Names;
import jbuild.graph.Key;
import jbuild.plan.FileSet;
import jbuild.plan.Job;
import jbuild.plan.Plan;

/** Puts keys into the words that messages use for them. */
public final class KeyDescriptions {
  private KeyDescriptions() {}

  /** The key as messages name it. */
  public static String describe(Key key, Names names) {
    return switch (key.kind()) {
      case Keys.JOB, Keys.PROGRAM -> Job.targetOf(key.name());
      case Keys.LISTING, Keys.FILE_SET -> FileSet.parse(key.name(), names).toString();
      case Keys.ORACLE -> describeOracle(key.name().split("\0", -1));
      case Keys.JOB_LIST -> "the jobs of rule \"" + key.name() + "\"";
      case Keys.JOB_VALUE -> "what its rule has found for it";
      case Keys.ENTRIES -> "the list of files in " + key.name();
      case Keys.DYNDEP -> "the dyndep entry of " + key.name();
      case Keys.OPTIONAL -> describe(Keys.unwrapOptional(key), names);
      case Keys.DEPTH -> "the project's place below " + key.name();
      case Keys.LINK -> "the link " + key.name();
      case Keys.PAGE -> "the address of " + key.name();
      case Keys.SITE -> "the top of the site";
      case Keys.FOLDERS -> "the folders in " + key.name();
      case Keys.EXISTS -> "the presence of " + key.name();

      case Keys.VARIABLE -> "{{" + key.name() + "}}";
      case Keys.ENVIRONMENT -> "$" + key.name();
      default -> key.name();
    };
  }

  private static String describeOracle(String[] parts) {
    return parts[0].startsWith(OracleDefinition.BUILT_IN)
        ? (parts[0].substring(1) + " " + parts[1]).strip()
        : "oracle \"" + parts[0] + "\"";
  }

  /** Lines to append to a message, which name the jobs among a chain of keys that wait for it. */
  public static String neededBy(Plan plan, List<Key> chain) {
    List<String> users = new ArrayList<>();
    for (Key key : chain) {
      Job job = Keys.isJob(key) ? Keys.jobIn(plan, key) : null;
      if (job != null) {
        users.add(
            job.isTask()
                ? job.rule().toString()
                : Truncation.shortName(job.target()) + " (" + job.rule() + ")");
      }
    }
    return Truncation.abridged(users).stream()
        .map(user -> "\n  needed by " + user)
        .collect(Collectors.joining());
  }
}
