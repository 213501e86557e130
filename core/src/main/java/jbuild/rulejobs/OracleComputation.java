package jbuild.rulejobs;

import java.util.List;
import jbuild.action.OracleDefinition;
import jbuild.errors.Abandoned;
import jbuild.errors.Failure;
import jbuild.event.Event;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.graph.Work;
import jbuild.graph.WorkerContext;
import jbuild.history.JobTranscript;
import jbuild.keys.KeyDescriptions;
import jbuild.keys.Keys;
import jbuild.text.Hash;
import jbuild.track.InputStamps;
import org.jspecify.annotations.Nullable;

/** Computes an oracle's answer to one question, and stores it if the oracle is a cached one. */
record OracleComputation(
    Key key, OracleDefinition oracle, String question, BuildView build, Oracles oracles)
    implements Computation {

  @Override
  public Retention retention() {
    return oracle.kind() == OracleDefinition.Kind.FRESH ? Retention.ENGINE : Retention.STORED;
  }

  @Override
  public boolean defersInvalidation() {
    return oracle.kind() == OracleDefinition.Kind.CACHED && oracle.isBuiltIn();
  }

  @Override
  public boolean mayHaveSideEffects() {
    return !oracle.isBuiltIn();
  }

  @Override
  public long signature() {
    return Hash.of(oracle.kind().name(), oracle.fingerprint());
  }

  @Override
  public @Nullable DirtyReason whyLost(RunRecord runRecord) {
    if (!oracles.answers().isAwaited(key)) {
      return null;
    }
    byte[] stored = oracles.stored().get(key.name());
    if (oracle.kind() != OracleDefinition.Kind.CACHED
        || stored == null
        || hash(stored) != runRecord.value()) {
      return DirtyReason.because("its answer is needed");
    }
    try {
      oracles.answers().put(key, oracle.decode(stored));
      return null;
    } catch (IllegalArgumentException e) {
      return DirtyReason.because("its stored answer no longer fits its type");
    }
  }

  private static long hash(byte[] answer) {
    return new Hash().add(answer, answer.length).value();
  }

  @Override
  public Continuation start(DirtyReason reason) {
    oracles.unstableInputs().checkSettles(key, KeyDescriptions.describe(key, build.disk().names()));
    List<Key> first =
        oracle.kind() == OracleDefinition.Kind.FRESH ? List.of(Keys.ALWAYS) : List.of();
    return Continuation.need(first, values -> new Continuation.Run(this::ask, List.of(), true));
  }

  private Work.Outcome ask(WorkerContext worker) {
    try {
      oracles.unstableInputs().beforeRun(key, worker);
    } catch (InterruptedException e) {
      throw new Abandoned();
    }

    InputStamps stamps = new InputStamps(build.disk(), build.ownership());
    JobTranscript transcript = new JobTranscript(false);
    DynamicDependencies context =
        new DynamicDependencies(build, oracles.answers(), key, worker, stamps, transcript, null);
    String title = KeyDescriptions.describe(key, build.disk().names());
    try {
      Object answer = oracle.answer(context, question);
      long value = Hash.of(question, context.sumOfSeen() + signature());
      if (oracle.kind() != OracleDefinition.Kind.SHARED) {
        byte[] encoded = oracle.encode(answer);
        value = hash(encoded);
        if (oracle.kind() == OracleDefinition.Kind.CACHED) {
          oracles.stored().put(key.name(), encoded);
        }
      }
      oracles.answers().put(key, answer);
      if (!transcript.output().toString().isEmpty()) {
        context.report(new Event.Detail(title + ": " + transcript.output().toString().strip()));
      }
      String disturbed = stamps.disturbed(stamp -> false);
      oracles.unstableInputs().note(key, disturbed);
      return new Work.Outcome(value, disturbed != null);
    } catch (Failure e) {
      oracles.unstableInputs().note(key, stamps.disturbed(stamp -> false));
      if (worker.onEngineThread(oracles.dryRun()::wouldRunAny)) {
        // It may have failed for want of a file that the dry run has not made.
        oracles.answers().put(key, null);
        return new Work.Outcome(Keys.unknownValue(), false);
      }
      throw new Failure(
          ((oracle.namesThePlace() ? "" : title + ": ")
                  + e.getMessage()
                  + "\n"
                  + transcript.output())
              .strip());
    }
  }
}
