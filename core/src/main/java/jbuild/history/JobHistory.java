package jbuild.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import jbuild.event.Event;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.plan.Plan;
import jbuild.store.Codec;
import jbuild.store.Store;
import jbuild.store.Table;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/** Why each job last ran, and what it printed. No decision of the build rests on it. */
public final class JobHistory {
  /** Of a successful job's long output only the beginning is kept for later. */
  private static final int LONGEST_OUTPUT = 1 << 16;

  /**
   * The prefixes of a job's two rows: for its last run that changed its outputs, and for its last
   * that did not.
   */
  private static final char CHANGING = '+';

  private static final char UNCHANGING = '=';

  /**
   * One run of a job.
   *
   * @param ended in milliseconds since 1970
   * @param error why it failed, or nothing
   */
  public record Run(
      long ended,
      long millis,
      RerunReasons.Reason rerunReason,
      List<String> commands,
      String error) {}

  private final Store store;
  private final Engine engine;

  /** In a dry run: the runs that would take place. */
  private final Map<Key, Run> expected = new HashMap<>();

  private final Table<byte[]> printed;
  private final StandingWarnings warnings;
  private final TranscriptBudget budget = new TranscriptBudget();

  /** Opens the history in a store. */
  public JobHistory(Store store, Engine engine) {
    this.engine = engine;
    this.store = store;
    this.warnings = new StandingWarnings(store, engine);
    this.printed = store.table("printed", Codec.BYTES);
    printed.all().forEach((row, output) -> budget.grant(row, output.length));
  }

  /** The warnings that jobs have left. */
  public StandingWarnings warnings() {
    return warnings;
  }

  private static String row(Key key) {
    return key.kind() + key.name();
  }

  /** Records how a job has ended. */
  public void note(
      Job job, RerunReasons.Reason reason, Event.JobFinished report, boolean changedOutputs) {
    String row = row(Keys.job(job));
    Bytes.Out out = new Bytes.Out().number(System.currentTimeMillis()).number(report.millis());
    out.text(reason.text()).text(reason.file()).text(report.error());
    out.number(report.commands().size());
    report.commands().forEach(out::text);
    store.writeHistory((changedOutputs ? CHANGING : UNCHANGING) + row, out.toArray());
    String output = report.task() || !report.status().succeeded() ? "" : report.forLater().output();
    if (output.isBlank()) {
      printed.remove(row);
    } else {
      printed.put(row, output.getBytes(UTF_8));
    }
  }

  /** Returns how many characters of a job's new output may be kept for later. */
  public int allow(Job job, Event.Status status, String output) {
    int wanted =
        status == Event.Status.FAILED ? output.length() : Math.min(output.length(), LONGEST_OUTPUT);
    return budget.grant(row(Keys.job(job)), wanted);
  }

  public void forget(Key key) {
    store.writeHistory(CHANGING + row(key), new byte[0]);
    store.writeHistory(UNCHANGING + row(key), new byte[0]);
    printed.remove(row(key));
    warnings.set(key, List.of());
    budget.grant(row(key), 0);
  }

  /** What the jobs that the targets need printed when they last succeeded. */
  public Map<Event.JobName, String> printed(Plan plan) {
    Map<Event.JobName, String> outputs = new LinkedHashMap<>();
    for (Map.Entry<String, byte[]> row : new TreeMap<>(printed.all()).entrySet()) {
      Key key = Keys.job(row.getKey().substring(1));
      Job job = Keys.jobIn(plan, key);
      if (job != null && engine.knows(key)) {
        outputs.put(job.name(), new String(row.getValue(), UTF_8));
      }
    }
    return outputs;
  }

  /** Notes that a dry run has found that a job would run. */
  public void expect(JobSpec spec, RerunReasons.Reason reason) {
    expected.put(Keys.job(spec.job()), new Run(0, 0, reason, spec.commandLines(), ""));
  }

  /** The run that a dry run has found would take place, if there is one. */
  public @Nullable Run expected(Key key) {
    return expected.get(key);
  }

  /** Returns a job's last run, or null. Only dry runs load the history. */
  public @Nullable Run last(Key key) {
    Run changing = lastChanging(key);
    Run unchanging = read(UNCHANGING + row(key));
    return changing == null || (unchanging != null && unchanging.ended >= changing.ended)
        ? unchanging
        : changing;
  }

  /** Returns a job's last run that changed its outputs, or null. Only dry runs load the history. */
  public @Nullable Run lastChanging(Key key) {
    return read(CHANGING + row(key));
  }

  private @Nullable Run read(String row) {
    byte[] bytes = store.readHistory(row);
    if (bytes == null) {
      return null;
    }
    Bytes.In in = new Bytes.In(bytes);
    long ended = in.number();
    long millis = in.number();
    RerunReasons.Reason rerunReason = new RerunReasons.Reason(in.text(), in.text());
    String error = in.text();
    List<String> commands = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      commands.add(in.text());
    }
    return new Run(ended, millis, rerunReason, commands, error);
  }
}
