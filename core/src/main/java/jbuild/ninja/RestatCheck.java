package jbuild.ninja;

import static java.util.Objects.requireNonNull;

import java.util.List;
import jbuild.files.Disk;
import jbuild.files.Stamp;
import jbuild.graph.Continuation;
import jbuild.keys.DryRunEffects;
import jbuild.keys.Keys;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Manifest;
import jbuild.plan.Job;
import jbuild.plan.Plan;

/**
 * Decides when the users of a generated file must run although its content is the same. As in
 * Ninja, that is after each run of its edge or, with {@code restat}, when the file's time changes.
 */
record RestatCheck(
    Manifest manifest, Plan plan, Disk disk, DyndepFiles dyndeps, DryRunEffects dryRun) {
  /** A value that changes when the users of a generated file must run, whatever its content. */
  Continuation remade(String name) {
    List<Job> makers = plan.makers(name);
    String id = makers.isEmpty() ? dyndeps.announcerOf(name) : makers.get(0).id();
    // A file that another build file of the project makes counts by its content alone.
    if (id == null
        || manifest.maker(id) == null
        || (!makers.isEmpty() && makers.get(0).buildFolder() != manifest.folder())) {
      return new Continuation.Done(0);
    }
    return Continuation.need(
        List.of(Keys.job(id)),
        run -> {
          BuildEdge edge = requireNonNull(manifest.maker(id));
          Stamp stamp = disk.stamp(name);
          if (dryRun.wouldRun(id)) {
            return new Continuation.Done(Keys.unknownValue());
          } else if (edge.isPhony()) {
            boolean forces =
                edge.files().inputs().isEmpty()
                    && edge.files().orderOnly().isEmpty()
                    && !stamp.present();
            return forces
                ? Continuation.need(
                    List.of(Keys.ALWAYS), round -> new Continuation.Done(round.get(0)))
                : new Continuation.Done(run.get(0));
          } else if (edge.has("deps") && stamp.isFile() && stamp.size() > 0) {
            return new Continuation.Done(0);
          }
          return new Continuation.Done(
              edge.has("restat") || dyndeps.dyndep(edge).restat() ? stamp.modified() : run.get(0));
        });
  }
}
