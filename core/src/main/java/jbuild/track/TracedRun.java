package jbuild.track;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.keys.RewrittenFiles;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import jbuild.plan.Job;
import jbuild.strace.FileUse;
import org.jspecify.annotations.Nullable;

/**
 * Follows one attempt at a traced job, from before its commands start until the trace is read, to
 * find the files that it rewrote or created beside its outputs.
 */
public final class TracedRun {
  /** Matches a process id or a time, which makes the name of a log differ from run to run. */
  private static final Pattern NUMBERED = Pattern.compile("\\d\\d");

  private final Disk disk;
  private final Ownership ownership;
  private final RewrittenFiles files;
  private final Job job;
  private final WorkerContext worker;
  private final @Nullable ByProducts byProducts;

  /** The sizes of the files that it rewrote last time, and that the user has not changed since. */
  private final Map<String, Long> sizesBefore;

  private final Map<String, Provenance.Kind> lostSources = new LinkedHashMap<>();
  private @Nullable TraceFilter accesses;

  /** Call this just before the job's commands start, and {@link #end} when they have ended. */
  TracedRun(Disk disk, Ownership ownership, RewrittenFiles files, Job job, WorkerContext worker) {
    this.disk = disk;
    this.ownership = ownership;
    this.files = files;
    this.job = job;
    this.worker = worker;
    this.byProducts = job.rule().task() ? null : new ByProducts(disk.names(), ownership, job);
    this.sizesBefore = worker.onEngineThread(() -> files.begin(Keys.job(job), worker.previous()));
  }

  /** Reads the trace, and returns whether there is one. */
  public boolean end(Supplier<@Nullable TraceFilter> trace) {
    List<String> rewritten = new ArrayList<>();
    try {
      TraceFilter seen = trace.get();
      accesses = seen;
      if (seen != null) {
        seen.rewritten.keySet().stream().filter(this::isSideFile).forEach(rewritten::add);
        findLostSources(seen);
        noteCreatedFiles(seen);
      }
      return seen != null;
    } finally {
      worker.runOnEngineThread(() -> files.end(Keys.job(job), rewritten));
    }
  }

  private boolean isSideFile(String name) {
    return !job.writes(name)
        && ownership.get(name) == null
        && (byProducts == null || !byProducts.has(name));
  }

  /**
   * Finds the sources whose text the job may have destroyed. A file that is as a job left it can
   * only lose text of the user's by shrinking, as a queue does.
   */
  private void findLostSources(TraceFilter seen) {
    for (String name : seen.rewrittenSources()) {
      Stamp now = disk.stamp(name);
      if (isSideFile(name)
          && !files.wasCreated(name)
          && now.size() < sizesBefore.getOrDefault(name, Long.MAX_VALUE)) {
        boolean gone = !now.present() || seen.movedToOutput(name);
        lostSources.put(name, gone ? Provenance.Kind.ONLY_COPY : Provenance.Kind.SOURCE_EDITED);
      }
    }
  }

  /**
   * Records the files that the job created, and drops folders of logs from what it listed: those to
   * which run after run adds a newly numbered file. If their listings were inputs, two such jobs
   * would set each other off for ever.
   */
  private void noteCreatedFiles(TraceFilter seen) {
    Set<String> growing = new HashSet<>();
    for (String name : seen.written.stream().filter(this::isSideFile).toList()) {
      FileUse use = seen.rewritten.get(name);
      if (!TraceFilter.mayBeSource(Names.prefix(Names.folderOf(name)) + "*", job)) {
        seen.listed.remove(Names.folderOf(name));
      }
      if (!disk.stamp(name).isFile()) {
        files.forgetCreated(name);
      } else if ((use == null || TraceFilter.isCreation(use))
          && seen.isOwnWork(name)
          && files.noteCreated(name)
          && NUMBERED.matcher(Names.last(name)).find()) {
        growing.add(Names.folderOf(name));
      }
    }
    for (String folder : List.copyOf(seen.listed)) {
      if (!growing.contains(folder)) {
        files.forgetCreated(folder + "/");
      } else if (!files.noteCreated(folder + "/") && !folder.equals(".")) {
        seen.listed.remove(folder);
      }
    }
  }

  /** The files that it created, and that go with its outputs. */
  public List<String> byProducts() {
    return accesses == null || byProducts == null
        ? List.of()
        : accesses.sideFiles().stream().filter(byProducts::has).toList();
  }

  /** Ends the attempt, once its files have been entered into the ownership table. */
  public void close() {
    if (byProducts != null) {
      byProducts.close();
    }
  }

  /** Whether its commands were seen to leave a file alone. */
  public boolean leftAlone(String name) {
    return accesses != null && !accesses.mayHaveChanged(name);
  }

  /** What became of each source that it read and changed, whether or not its rule declares that. */
  public Map<String, Provenance.Kind> lostSources() {
    return lostSources;
  }
}
