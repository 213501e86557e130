package jbuild.jobs;

import java.util.List;
import jbuild.action.OracleDefinition;
import jbuild.errors.Failure;
import jbuild.event.Event;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.graph.Work;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.text.Hash;
import jbuild.track.InputStamps;
import org.jspecify.annotations.Nullable;

/** One question to an oracle. */
record OracleComputation(Project project, Key key, OracleDefinition oracle, String question)
    implements Computation {

  static Computation of(Project project, Key key) {
    int end = key.name().indexOf('\0');
    OracleDefinition oracle = project.oracle(key.name().substring(0, end));
    String question = key.name().substring(end + 1);
    return oracle == null || !oracle.understands(question)
        ? reason -> new Continuation.Done(0)
        : new OracleComputation(project, key, oracle, question);
  }

  @Override
  public Memory memory() {
    return oracle.kind() == OracleDefinition.Kind.FRESH ? Memory.ENGINE : Memory.STORED;
  }

  @Override
  public long signature() {
    return Hash.of(oracle.kind().name(), oracle.fingerprint());
  }

  @Override
  public @Nullable DirtyReason lost(RunRecord trace) {
    if (!project.answers().isOwed(key)) {
      return null;
    }
    byte[] stored = project.workshop().answers().get(key.name());
    if (oracle.kind() != OracleDefinition.Kind.CACHED
        || stored == null
        || hash(stored) != trace.value()) {
      return DirtyReason.because("its answer is needed");
    }
    try {
      project.answers().put(key, oracle.decode(stored));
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
    project
        .workshop()
        .unstableInputs()
        .checkSettles(key, Keys.describe(key, project.workshop().names()));
    List<Key> first =
        oracle.kind() == OracleDefinition.Kind.FRESH ? List.of(Keys.ALWAYS) : List.of();
    return Continuation.need(first, values -> new Continuation.Run(this::ask, List.of(), true));
  }

  private Work.Outcome ask(WorkerContext worker) {
    Workshop workshop = project.workshop();
    InputStamps stamps = new InputStamps(workshop.disk(), workshop.ownership());
    JobTranscript transcript = new JobTranscript(false);
    DynamicDependencies asking =
        new DynamicDependencies(project, key, worker, stamps, transcript, null);
    String title = Keys.describe(key, workshop.names());
    try {
      Object answer = oracle.answer(asking, question);
      long value = Hash.of(question, asking.sumOfSeen() + signature());
      if (oracle.kind() != OracleDefinition.Kind.SHARED) {
        byte[] encoded = oracle.encode(answer);
        value = hash(encoded);
        if (oracle.kind() == OracleDefinition.Kind.CACHED) {
          workshop.answers().put(key.name(), encoded);
        }
      }
      project.answers().put(key, answer);
      if (!transcript.output().toString().isEmpty()) {
        asking.report(new Event.Detail(title + ": " + transcript.output().toString().strip()));
      }
      String disturbed = stamps.disturbed(stamp -> false);
      workshop.unstableInputs().note(key, disturbed);
      return new Work.Outcome(value, disturbed != null);
    } catch (Failure e) {
      workshop.unstableInputs().note(key, stamps.disturbed(stamp -> false));
      throw new Failure((title + ": " + e.getMessage() + "\n" + transcript.output()).strip());
    }
  }
}
