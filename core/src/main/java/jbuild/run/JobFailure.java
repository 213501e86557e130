package jbuild.run;

import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import jbuild.errors.Failure;
import jbuild.event.Event;
import jbuild.files.Names;
import jbuild.files.Stamp;

/** The failure of a job that ran. The user has already been told of it. */
public final class JobFailure extends Failure {
  private final Event.JobFinished report;

  private final long ended;
  private final boolean findsInputs;

  JobFailure(Event.JobFinished report, boolean findsInputs, long ended) {
    super(report.error());
    this.report = report;
    this.ended = ended;
    this.findsInputs = findsInputs;
  }

  /** What the user was told. */
  public Event.JobFinished report() {
    return report;
  }

  /** Whether the job's output has a file's name in it, as a whole word. */
  public boolean mentions(String name) {
    String output = report.output() + "\n" + report.error();
    String word = "(?<![\\w.-])" + Pattern.quote(Names.last(name)) + "(?![\\w-]|\\.\\w)";
    return output.contains(Names.last(name)) && Pattern.compile(word).matcher(output).find();
  }

  /** Whether a file last changed while the job ran, so that the job itself may have written it. */
  public boolean mayHaveWritten(Stamp stamp) {
    return stamp.changed() < ended
        && !stamp.changedBefore(ended - TimeUnit.MILLISECONDS.toNanos(report.millis()));
  }

  /** When it failed: no later change to a file has an earlier stamp. */
  public long ended() {
    return ended;
  }

  /**
   * Whether the job would have listed its inputs in a depfile had it succeeded, so that some are
   * unknown.
   */
  public boolean findsInputs() {
    return findsInputs;
  }
}
