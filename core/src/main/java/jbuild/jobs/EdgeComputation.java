package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Key;
import jbuild.graph.ResourceClaim;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.ninja.syntax.Manifest;
import jbuild.plan.Job;
import jbuild.shell.ShellCommand;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * A Ninja edge with a command: builds its inputs, and then has it run. Its value differs each run.
 */
record EdgeComputation(Project project, EdgeJobs edges, Job job, BuildEdge edge)
    implements Computation {
  @Override
  public Memory memory() {
    return Memory.STORED;
  }

  @Override
  public long signature() {
    Hash hash =
        new Hash().add(edge.text("deps")).add(edge.path("depfile")).add(edge.path("dyndep"));
    if (!edge.has("generator")) {
      hash.add(edge.text("command")).add(edge.text("rspfile_content"));
    }
    long inputs = 0;
    for (Key key : edges.keysOf(edge.files().inputs())) {
      inputs += Hash.of(key.name(), key.kind());
    }
    return hash.add(inputs).value();
  }

  @Override
  public @Nullable DirtyReason lost(RunRecord trace) {
    for (String name : ProducedFiles.files(project.workshop(), job)) {
      if (!project.workshop().disk().stamp(name).present()) {
        return DirtyReason.because(name + " is missing");
      }
    }

    return null;
  }

  @Override
  public Continuation start(DirtyReason reason) {
    List<Key> keys = edges.keysOf(edge.files().inputs());
    List<Key> first = new ArrayList<>(List.of(Keys.before(job.id())));
    RunRecord last = project.workshop().engine().runRecord(Keys.job(job));
    // As Ninja does, build first the generated files that its depfile listed last time. That list
    // may be out of date, so it is no reason to report a cycle.
    for (RunRecord.Dependency used :
        last == null || !edge.has("depfile")
            ? List.<RunRecord.Dependency>of()
            : last.dependencies()) {
      if (used.key().kind() == Keys.REMADE
          && !used.orderOnly()
          && edges.manifest().maker(used.key().name()) != null) {
        first.add(Keys.optional(job, Keys.job(edges.of(used.key().name()).id())));
      }
    }
    return new Continuation.Need(
        keys,
        first,
        values -> {
          Map<String, Long> inputs = new LinkedHashMap<>();
          note(keys, values, inputs);
          List<Key> next =
              new ArrayList<>(edge.has("dyndep") ? List.of(Keys.dyndep(job.id())) : List.of());
          inputs.forEach(
              (name, value) -> {
                if (value == FileState.FOLDER && edges.manifest().maker(name) == null) {
                  next.add(Keys.entries(name));
                }
              });
          return Continuation.need(next, known -> needDynamic(reason, inputs, last));
        });
  }

  private static void note(List<Key> keys, List<Long> values, Map<String, Long> inputs) {
    for (int i = 0; i < keys.size(); i++) {
      if (keys.get(i).kind() != Keys.REMADE) {
        inputs.put(keys.get(i).name(), values.get(i));
      }
    }
  }

  private Continuation needDynamic(
      DirtyReason reason, Map<String, Long> inputs, @Nullable RunRecord last) {
    Dyndep added = edges.dyndep(edge);
    return Continuation.after(
        edges.announcersOf(added.inputs()),
        () -> {
          List<Key> keys = edges.keysOf(added.inputs());
          return Continuation.need(
              keys,
              values -> {
                note(keys, values, inputs);
                return edge.has("generator") && isNewerThanInputs(last)
                    ? new Continuation.Done(last == null ? 0 : last.value())
                    : run(reason, inputs, added);
              });
        });
  }

  /** A generator is also run by hand, first of all before any build, and that counts as its run. */
  private boolean isNewerThanInputs(@Nullable RunRecord last) {
    if (edge.has("depfile")
        || (last != null
            && (last.status() == RunRecord.Status.UNFINISHED
                || last.status() == RunRecord.Status.DISTURBED))) {
      return false;
    }
    Disk disk = project.workshop().disk();
    // Once it is known that an input has changed, one whose time was set back must not fool it.
    ToLongFunction<Stamp> time =
        stamp -> last == null ? stamp.modified() : Math.max(stamp.modified(), stamp.changed());
    long made = job.outputs().stream().map(disk::stamp).mapToLong(time).min().orElseThrow();
    Set<String> seen = new HashSet<>(edge.files().inputs());
    Deque<String> todo = new ArrayDeque<>(seen);
    for (String name = todo.poll(); name != null && made > 0; name = todo.poll()) {
      BuildEdge maker = edges.manifest().maker(name);
      Stamp stamp = disk.stamp(name);
      if (maker != null && maker.isPhony() && !maker.files().inputs().isEmpty()) {
        maker.files().inputs().stream().filter(seen::add).forEach(todo::add);
      } else if (!stamp.present()
          || time.applyAsLong(stamp) > made
          || project.wouldRemake(name)
          || hasRunSince(maker, made)) {
        return false;
      }
    }
    return made > 0;
  }

  private boolean hasRunSince(@Nullable BuildEdge maker, long nanos) {
    boolean counts = maker != null && !maker.has("restat") && !maker.has("generator");
    RunRecord run =
        counts ? project.workshop().engine().runRecord(Keys.job(requireNonNull(maker).id())) : null;
    return run != null && TimeUnit.MILLISECONDS.toNanos(run.began()) > nanos;
  }

  private Continuation run(DirtyReason reason, Map<String, Long> inputs, Dyndep added) {
    String pool = edge.text("pool");
    String depfile =
        edge.has("depfile") ? project.workshop().names().of(edge.path("depfile")) : null;
    JobSpec spec =
        new JobSpec(
            job,
            project.nameOf(job),
            RerunReason.of(project, job, reason, List.of()),
            reason.cause(),
            List.of(),
            List.of(ShellCommand.lenient(edge.text("command"))),
            new JobSpec.Surroundings(".", Map.of(), depfile),
            inputs,
            0);
    int depth = edges.manifest().depth(pool);
    return project.dispatch(
        spec,
        depth == 0 ? List.of() : List.of(new ResourceClaim(pool, depth, 1)),
        !edge.has("generator"),
        worker ->
            new JobReporter(project, spec, worker, pool.equals(Manifest.CONSOLE))
                .perform(
                    transcript ->
                        new EdgeAttempt(project, spec, edge, added, worker, transcript).perform()));
  }
}
