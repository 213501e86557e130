package jbuild.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import jbuild.event.Event;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.plan.Job;
import jbuild.store.Bytes;
import jbuild.store.Codec;
import jbuild.store.Store;
import jbuild.store.Table;
import org.jspecify.annotations.Nullable;

/** Why each job last ran, and what it printed. No decision of the build rests on it. */
public final class JobHistory {
  /** Of a successful job's long output only the beginning is kept for later. */
  private static final int LONGEST_OUTPUT = 1 << 16;

  /** A job has a row for its last run that changed its outputs, and for its last that did not. */
  private static final char CHANGING = '+';

  private static final char IDLE = '=';

  /**
   * One run of a job.
   *
   * @param ended in milliseconds since 1970
   * @param error why it failed, or nothing
   */
  record Run(
      long ended, long millis, RerunReason rerunReason, List<String> commands, String error) {}

  private final Store store;
  private final Table<byte[]> printed;
  private final OutputBudget allowance = new OutputBudget();

  /** The history in a store. */
  public JobHistory(Store store) {
    this.store = store;
    this.printed = store.table("printed", Codec.BYTES);
    printed.all().forEach((row, output) -> allowance.grant(row, output.length));
  }

  private static String row(Key key) {
    return key.kind() + key.name();
  }

  void note(JobSpec spec, Event.JobFinished report, boolean changedOutputs) {
    String row = row(Keys.job(spec.job()));
    Bytes.Out out = new Bytes.Out().number(System.currentTimeMillis()).number(report.millis());
    out.text(spec.rerunReason().text()).text(spec.rerunReason().file()).text(report.error());
    out.number(report.commands().size());
    report.commands().forEach(out::text);
    store.archive((changedOutputs ? CHANGING : IDLE) + row, out.toArray());
    String output = report.task() || !report.status().succeeded() ? "" : report.forLater().output();
    if (output.isBlank()) {
      printed.remove(row);
    } else {
      printed.put(row, output.getBytes(UTF_8));
    }
  }

  /** How much of a job's new output may be kept for later. */
  int allow(Job job, Event.Status status, String output) {
    int wanted =
        status == Event.Status.FAILED ? output.length() : Math.min(output.length(), LONGEST_OUTPUT);
    return allowance.grant(row(Keys.job(job)), wanted);
  }

  void forget(Key key) {
    store.archive(CHANGING + row(key), new byte[0]);
    store.archive(IDLE + row(key), new byte[0]);
    printed.remove(row(key));
    allowance.grant(row(key), 0);
  }

  /** What the jobs that the targets need printed when they last succeeded. */
  public Map<Event.JobName, String> printed(Project project) {
    Map<Event.JobName, String> outputs = new LinkedHashMap<>();
    for (Map.Entry<String, byte[]> row : new TreeMap<>(printed.all()).entrySet()) {
      Key key = Keys.job(row.getKey().substring(1));
      Job job = project.job(key);
      if (job != null && project.workshop().engine().knows(key)) {
        outputs.put(project.nameOf(job), new String(row.getValue(), UTF_8));
      }
    }
    return outputs;
  }

  /** In a dry run: the job's last run. */
  @Nullable Run last(Key key) {
    Run changing = lastChanging(key);
    Run idle = read(IDLE + row(key));
    return changing == null || (idle != null && idle.ended >= changing.ended) ? idle : changing;
  }

  /** In a dry run: the last run of the job that left other outputs than it found. */
  @Nullable Run lastChanging(Key key) {
    return read(CHANGING + row(key));
  }

  private @Nullable Run read(String row) {
    byte[] bytes = store.recall(row);
    if (bytes == null) {
      return null;
    }
    Bytes.In in = new Bytes.In(bytes);
    long ended = in.number();
    long millis = in.number();
    RerunReason rerunReason = new RerunReason(in.text(), in.text());
    String error = in.text();
    List<String> commands = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      commands.add(in.text());
    }
    return new Run(ended, millis, rerunReason, commands, error);
  }
}
