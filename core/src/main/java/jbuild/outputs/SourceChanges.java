package jbuild.outputs;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.graph.RunRecord;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.ownership.Provenance;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.ResolvedRule;
import jbuild.track.InputStamps;
import jbuild.track.InputTracker;
import jbuild.track.TracedRun;
import org.jspecify.annotations.Nullable;

/**
 * Works out what became of a job's sources while it ran, and from that the provenance of its
 * outputs. If a source is gone or changed, the outputs may be all that is left of it. Unless the
 * job was traced, it can only be guessed whether the command or the user did that.
 */
public final class SourceChanges {
  /**
   * How many other jobs of a rule are looked at, to see whether its command leaves sources alone.
   */
  private static final int SIBLINGS = 50;

  private final CurrentPlan currentPlan;
  private final Engine engine;
  private final Disk disk;
  private final Job job;
  private final WorkerContext worker;
  private final InputStamps stamps;
  private final boolean succeeded;
  private final Map<Long, String> inputsByInode = new HashMap<>();
  private final Provenance ofRun;

  /**
   * Looks at the inputs of a run that has just ended.
   *
   * @param traced the run, if a trace shows all that it did
   */
  public SourceChanges(
      InputTracker tracker,
      @Nullable TracedRun traced,
      boolean succeeded,
      CurrentPlan currentPlan,
      Engine engine) {
    this.currentPlan = currentPlan;
    this.engine = engine;
    this.stamps = tracker.stamps();
    this.disk = stamps.disk();
    this.job = tracker.spec().job();
    this.worker = tracker.worker();
    this.succeeded = succeeded;
    boolean harmless = job.isTask() || job.rule().isAtomic();
    this.ofRun = harmless ? Provenance.reproducible(null) : examine(traced);
  }

  private Provenance examine(@Nullable TracedRun traced) {
    Map<String, Provenance.Kind> fates =
        new TreeMap<>(traced == null ? Map.of() : traced.lostSources());
    stamps
        .before()
        .forEach(
            (name, was) -> {
              if (was.stamp().isFile()) {
                inputsByInode.put(was.stamp().inode(), name);
                fates.put(
                    name,
                    stamps.isGenerated(name)
                        ? Provenance.Kind.REPRODUCIBLE
                        : fateOf(name, was, traced));
              }
            });
    // The kinds are declared from the mildest to the gravest.
    return fates.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(worst -> new Provenance(worst.getValue(), worst.getKey(), null).in(null))
        .orElse(Provenance.reproducible(null));
  }

  private Provenance.Kind fateOf(String name, FileState was, @Nullable TracedRun traced) {
    Stamp now = disk.stamp(name);
    boolean sameText =
        now.isFile()
            && ((now.inode() == was.stamp().inode()
                    && now.modified() == was.stamp().modified()
                    && now.size() == was.stamp().size()
                    && was.settled())
                || disk.look(name, now).value() == was.value());
    if (sameText || (traced != null && traced.leftAlone(name))) {
      return Provenance.Kind.REPRODUCIBLE;
    } else if (now.isFile()) {
      // A save mostly cancels the job, and seldom shortens the file.
      boolean edited =
          traced != null || (succeeded && !worker.cancelled() && now.size() < was.stamp().size());
      return now.size() == 0
          ? Provenance.Kind.SOURCE_GONE
          : edited ? Provenance.Kind.SOURCE_EDITED : Provenance.Kind.SOURCE_CHANGED;
    }
    boolean byCommand =
        traced != null
            || (succeeded
                && !worker.cancelled()
                && !worker.onEngineThread(this::isKnownToLeaveSources));
    return byCommand ? Provenance.Kind.ONLY_COPY : Provenance.Kind.SOURCE_GONE;
  }

  /** Whether the same command has had a run, for this job or another, that disturbed no input. */
  private boolean isKnownToLeaveSources() {
    RunRecord own = worker.previous();
    if (own != null
        && own.status() == RunRecord.Status.SOUND
        && own.signature() == worker.signature()) {
      return true;
    }
    return job.resolvedRule().kind() == ResolvedRule.Kind.EACH
        && currentPlan.plan().someJobs(job.rule().name(), SIBLINGS).stream()
            .filter(other -> !other.id().equals(job.id()))
            .map(other -> engine.runRecord(Keys.job(other)))
            .anyMatch(
                runRecord ->
                    runRecord != null
                        && runRecord.began() != 0
                        && runRecord.status() != RunRecord.Status.DISTURBED);
  }

  /** The provenance that all the files of the run share. */
  public Provenance ofRun() {
    return ofRun;
  }

  /** The source that the command is taken to have removed, if there is one. */
  public @Nullable String removedByCommand() {
    return ofRun.kind() == Provenance.Kind.ONLY_COPY ? ofRun.source() : null;
  }

  /** Tells the user if the command has removed a source. */
  public void report(Listener listener) {
    if (removedByCommand() != null) {
      listener.warn(
          "%s: the command of %s has removed its input %s, so %s cannot be made again. jbuild will not remove it."
              .formatted(job.place(), job.rule(), ofRun.source(), job.target()));
    }
  }

  /** The provenance of one file that the run left. */
  public Provenance provenanceOf(String name, FileState state, Overwrites overwrites) {
    String input = inputAt(state);
    // The user may have saved a file of theirs again, which a job that failed never wrote.
    Provenance known =
        !succeeded && overwrites.wasUsers(name) && !ofRun.kind().stays() ? Provenance.NONE : ofRun;

    return overwrites.provenanceOf(
        name,
        state,
        known,
        input == null
            ? Overwrites.InputFile.NONE
            : stamps.isGenerated(input)
                ? Overwrites.InputFile.GENERATED
                : Overwrites.InputFile.SOURCE);
  }

  /**
   * Returns the input with the same inode as a file: a hard link, or a generated file that was
   * moved here. Null if there is none.
   */
  public @Nullable String inputAt(FileState state) {
    String input = state.stamp().link() ? null : inputsByInode.get(state.stamp().inode());
    // When a source is saved by renaming, its old inode may be given to any new file.
    return input == null
            || stamps.isGenerated(input)
            || disk.stamp(input).inode() == state.stamp().inode()
        ? input
        : null;
  }

  /** Whether the job has succeeded, and nothing has so much as touched a source meanwhile. */
  public boolean leftAlone(String source) {
    FileState was = stamps.before().get(source);
    return succeeded && was != null && disk.stamp(source).sameAs(was.stamp());
  }
}
