package jbuild.action;

import java.util.List;
import jbuild.errors.Place;
import jbuild.files.BuildFolder;

/** What an action may know of the job that it runs for: its outputs, and the rule it comes from. */
public interface JobInfo {
  /** The name under which the job's results are stored: its first output, or the task's name. */
  String id();

  /** The name that users know the job by: its first output, or the task's name. */
  String target();

  /** The outputs that its rule declares for it. A folder's name ends in a slash. */
  List<String> outputs();

  /** What each wildcard of its rule has matched, in order. */
  List<String> matches();

  /** The stored form of the value that its rule's finder has given it. Only such a job has one. */
  byte[] value();

  /** Whether it is a task, which makes no files. */
  boolean isTask();

  /** Its rule as messages name it, such as {@code rule "pages"}. */
  String ruleTitle();

  /** Where its rule is declared. */
  Place rulePlace();

  /** The folder of its rule's build file. */
  BuildFolder buildFolder();
}
