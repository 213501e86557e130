package jbuild.jobs;

import java.util.List;
import jbuild.errors.Place;
import jbuild.graph.Computation;
import jbuild.graph.Key;
import jbuild.plan.Job;

/**
 * What differs between the jobs of rules and the edges of a Ninja file. For the engine's thread.
 */
sealed interface JobSource permits RuleJobs, EdgeJobs {
  /** How a job gets its value. */
  Computation computation(Job job);

  /** Where a job is declared. */
  Place placeOf(Job job);

  /** What is shown in place of a job's name, or nothing. */
  String description(Job job);

  /** Whether a job only stands for its needs. */
  boolean isAlias(Job job);

  /** Whether a name that no job makes is an input that the build files spell out. */
  boolean takesAsSource(String name);

  /** The jobs that make the build files, and must be done before any other is looked at. */
  List<Key> generators();

  /** After a dry run of every job: how they compile their sources. */
  List<CompileCommand> compileCommands();
}
