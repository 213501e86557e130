package jbuild.jobs;

import java.util.List;
import jbuild.event.Event;
import jbuild.graph.Computation;
import jbuild.graph.Failure;
import jbuild.graph.Key;
import jbuild.graph.Reason;
import jbuild.graph.Step;
import jbuild.graph.Strand;
import jbuild.graph.Trace;
import jbuild.graph.Work;
import jbuild.keys.Keys;
import jbuild.rules.Question;
import jbuild.text.Hash;
import jbuild.track.InputStamps;
import org.jspecify.annotations.Nullable;

/** One question to an oracle. */
record OracleComputation(Project project, Key key, Question oracle, String question)
    implements Computation {

  static Computation of(Project project, Key key) {
    int end = key.name().indexOf('\0');
    Question oracle = project.oracle(key.name().substring(0, end));
    String question = key.name().substring(end + 1);
    return oracle == null || !oracle.understands(question)
        ? reason -> new Step.Done(0)
        : new OracleComputation(project, key, oracle, question);
  }

  @Override
  public Memory memory() {
    return oracle.kind() == Question.Kind.FRESH ? Memory.ENGINE : Memory.STORED;
  }

  @Override
  public long signature() {
    return Hash.of(oracle.kind().name(), oracle.fingerprint());
  }

  @Override
  public @Nullable Reason lost(Trace trace) {
    if (!project.answers().isOwed(key)) {
      return null;
    }
    byte[] stored = project.workshop().answers().get(key.name());
    if (oracle.kind() != Question.Kind.CACHED || stored == null || hash(stored) != trace.value()) {
      return Reason.because("its answer is needed");
    }
    try {
      project.answers().put(key, oracle.decode(stored));
      return null;
    } catch (IllegalArgumentException e) {
      return Reason.because("its stored answer no longer fits its type");
    }
  }

  private static long hash(byte[] answer) {
    return new Hash().add(answer, answer.length).value();
  }

  @Override
  public Step start(Reason reason) {
    project.workshop().unrest().checkSettles(key, Keys.describe(key, project.workshop().names()));
    List<Key> first = oracle.kind() == Question.Kind.FRESH ? List.of(Keys.ALWAYS) : List.of();
    return Step.need(first, values -> new Step.Run(this::ask, List.of(), true));
  }

  private Work.Outcome ask(Strand strand) {
    Workshop workshop = project.workshop();
    InputStamps stamps = new InputStamps(workshop.disk(), workshop.ledger());
    Transcript transcript = new Transcript(false);
    Asking asking = new Asking(project, key, strand, stamps, transcript, null);
    String title = Keys.describe(key, workshop.names());
    try {
      Object answer = oracle.answer(asking, question);
      long value = Hash.of(question, asking.sumOfSeen() + signature());
      if (oracle.kind() != Question.Kind.SHARED) {
        byte[] encoded = oracle.encode(answer);
        value = hash(encoded);
        if (oracle.kind() == Question.Kind.CACHED) {
          workshop.answers().put(key.name(), encoded);
        }
      }
      project.answers().put(key, answer);
      if (!transcript.output().toString().isEmpty()) {
        asking.report(new Event.Detail(title + ": " + transcript.output().toString().strip()));
      }
      String disturbed = stamps.disturbed(stamp -> false);
      workshop.unrest().note(key, disturbed);
      return new Work.Outcome(value, disturbed != null);
    } catch (Failure e) {
      workshop.unrest().note(key, stamps.disturbed(stamp -> false));
      throw new Failure((title + ": " + e.getMessage() + "\n" + transcript.output()).strip());
    }
  }
}
