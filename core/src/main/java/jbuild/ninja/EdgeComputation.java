package jbuild.ninja;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import jbuild.files.FileState;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.ninja.syntax.Manifest;
import jbuild.outputs.OutputTree;
import jbuild.plan.Job;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * The computation of a Ninja edge with a command: it builds the inputs, and then has the edge run.
 * Its value differs with each run.
 */
record EdgeComputation(Job job, BuildEdge edge, Shared shared) implements Computation {
  /** What the computations of all edges use. */
  record Shared(
      Manifest manifest,
      DyndepFiles dyndeps,
      GeneratorCheck generators,
      NinjaLogs logs,
      TakeOver takeOver,
      LogUpdater updater,
      EdgeLauncher launcher,
      OutputTree tree,
      Engine engine) {}

  @Override
  public Retention retention() {
    return Retention.STORED;
  }

  @Override
  public boolean mayHaveSideEffects() {
    return true;
  }

  @Override
  public long signature() {
    return signatureWith(shared.dyndeps.keysOf(edge.files().inputs()));
  }

  /** Whether more than the list of inputs differs from what a run record was made with. */
  private boolean hasOtherCommandThan(RunRecord last) {
    List<Key> inputs =
        last.dependencies().stream()
            .filter(used -> used.group() == 0 && !used.orderOnly())
            .map(RunRecord.Dependency::key)
            .toList();
    return last.began() != 0 && last.signature() != signatureWith(inputs);
  }

  private long signatureWith(List<Key> inputKeys) {
    Hash hash =
        new Hash().add(edge.text("deps")).add(edge.path("depfile")).add(edge.path("dyndep"));
    if (!edge.has("generator")) {
      hash.add(edge.text("command")).add(edge.text("rspfile_content"));
    }
    long inputs = 0;
    for (Key key : inputKeys) {
      inputs += Hash.of(key.name(), key.kind());
    }
    return hash.add(inputs).value();
  }

  @Override
  public @Nullable DirtyReason whyLost(RunRecord runRecord) {
    shared.updater.noteChecked(edge);
    for (String name : shared.tree.ownership().filesOf(job)) {
      if (!shared.tree.disk().stamp(name).present()) {
        return DirtyReason.because(name + " is missing");
      }
    }
    return shared.takeOver.isSuperseded(edge, runRecord)
        ? DirtyReason.because("its outputs were changed from outside")
        : null;
  }

  @Override
  public Continuation start(DirtyReason reason) {
    shared.updater.noteChecked(edge);
    List<Key> keys = shared.dyndeps.keysOf(edge.files().inputs());
    List<Key> first = new ArrayList<>(List.of(Keys.orderOnly(job.id())));
    RunRecord last = shared.engine.runRecord(Keys.job(job));
    // As Ninja does, build first the generated files that its depfile listed last time. That list
    // may be out of date, so it is no reason to report a cycle.
    for (RunRecord.Dependency used :
        last == null || !edge.has("depfile")
            ? List.<RunRecord.Dependency>of()
            : last.dependencies()) {
      if (used.key().kind() == Keys.REMADE
          && !used.orderOnly()
          && shared.manifest.maker(used.key().name()) != null) {
        first.add(
            Keys.optional(
                job, Keys.job(requireNonNull(shared.manifest.maker(used.key().name())).id())));
      }
    }
    return new Continuation.Need(
        keys,
        first,
        values -> {
          Map<String, Long> inputs = new LinkedHashMap<>();
          putValues(keys, values, inputs);
          List<Key> next =
              new ArrayList<>(edge.has("dyndep") ? List.of(Keys.dyndep(job.id())) : List.of());
          inputs.forEach(
              (name, value) -> {
                if (value == FileState.FOLDER && shared.manifest.maker(name) == null) {
                  next.add(Keys.entries(name));
                }
              });
          ConfigureGlobs.foldersOf(edge, shared.manifest, shared.tree.disk())
              .forEach(folder -> next.add(Keys.entries(folder)));
          return Continuation.need(next, known -> needDynamic(reason, inputs, last));
        });
  }

  private static void putValues(List<Key> keys, List<Long> values, Map<String, Long> inputs) {
    for (int i = 0; i < keys.size(); i++) {
      if (keys.get(i).kind() != Keys.REMADE) {
        inputs.put(keys.get(i).name(), values.get(i));
      }
    }
  }

  private Continuation needDynamic(
      DirtyReason reason, Map<String, Long> inputs, @Nullable RunRecord last) {
    Dyndep added = shared.dyndeps.dyndep(edge);
    return Continuation.after(
        shared.dyndeps.announcersOf(added.inputs()),
        () -> {
          List<Key> keys = shared.dyndeps.keysOf(added.inputs());
          return Continuation.need(
              keys,
              values -> {
                putValues(keys, values, inputs);
                Supplier<Continuation> run =
                    () -> shared.launcher.launch(job, edge, reason, inputs, added, shared);
                if (edge.has("generator") && shared.generators.isNewerThanInputs(edge, last)) {
                  return new Continuation.Done(last == null ? 0 : last.value());
                }
                return shared.launcher.options().takesOver() || last != null
                    ? shared.takeOver.orElse(
                        job,
                        edge,
                        added,
                        new TakeOver.LastRun(
                            last, last != null && edge.has("restat") && hasOtherCommandThan(last)),
                        run)
                    : run.get();
              });
        });
  }
}
