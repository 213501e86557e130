package jbuild.rulejobs;

import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.graph.Engine;
import jbuild.ownership.Ownership;
import jbuild.plan.Plan;
import jbuild.track.IndirectProgramPolicy;
import jbuild.variables.Variables;

/**
 * The parts of the build that serve the requests of a running action or oracle. Its plan is the one
 * that the code was started under.
 */
public record BuildView(
    Plan plan, Disk disk, Ownership ownership, Engine engine, Listener listener) {
  IndirectProgramPolicy programPolicy() {
    return new IndirectProgramPolicy(plan, disk, ownership);
  }

  Variables variables() {
    return plan.resolver().variables();
  }
}
