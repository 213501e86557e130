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
import jbuild.exec.ShellCommand;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import jbuild.graph.Computation;
import jbuild.graph.Key;
import jbuild.graph.Reason;
import jbuild.graph.Share;
import jbuild.graph.Step;
import jbuild.graph.Trace;
import jbuild.keys.Keys;
import jbuild.ninja.BuildEdge;
import jbuild.ninja.Dyndep;
import jbuild.ninja.Manifest;
import jbuild.rules.Job;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * A Ninja edge with a command: builds its inputs, and then has it run. Its value differs each run.
 */
record EdgeComputation(Project project, Edges edges, Job job, BuildEdge edge)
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
  public @Nullable Reason lost(Trace trace) {
    for (String name : Products.files(project.workshop(), job)) {
      if (!project.workshop().disk().stamp(name).present()) {
        return Reason.because(name + " is missing");
      }
    }

    return null;
  }

  @Override
  public Step start(Reason reason) {
    List<Key> keys = edges.keysOf(edge.files().inputs());
    List<Key> first = new ArrayList<>(List.of(Keys.before(job.id())));
    Trace last = project.workshop().engine().trace(Keys.job(job));
    // As Ninja does, build first the generated files that its depfile listed last time. That list
    // may be out of date, so it is no reason to report a cycle.
    for (Trace.Dependency used :
        last == null || !edge.has("depfile") ? List.<Trace.Dependency>of() : last.dependencies()) {
      if (used.key().kind() == Keys.REMADE
          && !used.orderOnly()
          && edges.manifest().maker(used.key().name()) != null) {
        first.add(Keys.optional(job, Keys.job(edges.of(used.key().name()).id())));
      }
    }
    return new Step.Need(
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
          return Step.need(next, known -> needDynamic(reason, inputs, last));
        });
  }

  private static void note(List<Key> keys, List<Long> values, Map<String, Long> inputs) {
    for (int i = 0; i < keys.size(); i++) {
      if (keys.get(i).kind() != Keys.REMADE) {
        inputs.put(keys.get(i).name(), values.get(i));
      }
    }
  }

  private Step needDynamic(Reason reason, Map<String, Long> inputs, @Nullable Trace last) {
    Dyndep added = edges.dyndep(edge);
    return Step.after(
        edges.announcersOf(added.inputs()),
        () -> {
          List<Key> keys = edges.keysOf(added.inputs());
          return Step.need(
              keys,
              values -> {
                note(keys, values, inputs);
                return edge.has("generator") && isNewerThanInputs(last)
                    ? new Step.Done(last == null ? 0 : last.value())
                    : run(reason, inputs, added);
              });
        });
  }

  /** A generator is also run by hand, first of all before any build, and that counts as its run. */
  private boolean isNewerThanInputs(@Nullable Trace last) {
    if (edge.has("depfile")
        || (last != null
            && (last.status() == Trace.Status.UNFINISHED
                || last.status() == Trace.Status.DISTURBED))) {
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
    Trace run =
        counts ? project.workshop().engine().trace(Keys.job(requireNonNull(maker).id())) : null;
    return run != null && TimeUnit.MILLISECONDS.toNanos(run.began()) > nanos;
  }

  private Step run(Reason reason, Map<String, Long> inputs, Dyndep added) {
    String pool = edge.text("pool");
    String depfile =
        edge.has("depfile") ? project.workshop().names().of(edge.path("depfile")) : null;
    Order order =
        new Order(
            job,
            project.nameOf(job),
            Blame.of(project, job, reason, List.of()),
            reason.cause(),
            List.of(),
            List.of(ShellCommand.lenient(edge.text("command"))),
            new Order.Surroundings(".", Map.of(), depfile),
            inputs,
            0);
    int depth = edges.manifest().depth(pool);
    return project.dispatch(
        order,
        depth == 0 ? List.of() : List.of(new Share(pool, depth, 1)),
        !edge.has("generator"),
        strand ->
            new JobRun(project, order, strand, pool.equals(Manifest.CONSOLE))
                .perform(
                    transcript ->
                        new EdgeRun(project, order, edge, added, strand, transcript).perform()));
  }
}
