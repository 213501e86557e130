package jbuild.plan;

import java.util.Collection;

/**
 * The plan from the newest reading of the build files. A running job uses this, and not the plan
 * that it started under, since the build files may be read again while it runs.
 */
public interface CurrentPlan {
  /** The plan. Except where its methods say otherwise, use it on the engine's thread. */
  Plan plan();

  /**
   * On the engine's thread: takes note that a job has made or given up files which its rule does
   * not declare, and prunes the outputs that no job makes as a result.
   */
  void outputsChanged(Collection<String> names);
}
