package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.files.Stamp;
import jbuild.graph.Strand;
import jbuild.rules.Job;
import jbuild.rules.Provenance;
import org.jspecify.annotations.Nullable;

/** One try of a job whose commands are traced, from before they start until the trace is read. */
final class TracedRun {

  private final Workshop workshop;
  private final Job job;
  private final Strand strand;
  private final @Nullable ByProducts byProducts;

  /** By file that is as a job left it, the size below which text of the user's is gone. */
  private final Map<String, Long> leftByJobs;

  private @Nullable TracedAccesses accesses;

  /** Call this before the job's commands start, and {@link #end} when they have ended. */
  TracedRun(Project project, Job job, Strand strand) {

    this.workshop = project.workshop();
    this.job = job;
    this.strand = strand;
    this.byProducts = job.rule().task() ? null : new ByProducts(workshop, job);
    this.leftByJobs =
        strand.onGraph(() -> workshop.rewritten().begin(Keys.job(job), strand.previous()));
  }

  /** Reads the trace. It returns null if no command was run. */
  @Nullable TracedAccesses end(InputCheck inputCheck) {
    try {
      accesses = inputCheck.tracedAccesses();
      return accesses;
    } finally {
      List<String> rewritten =
          accesses == null
              ? List.of()
              : accesses.rewritten.keySet().stream()
                  .filter(name -> !job.writes(name) && !isByProduct(name))
                  .toList();
      strand.onGraph(
          () -> {
            workshop.rewritten().end(Keys.job(job), rewritten, this::created);
            return true;
          });
    }
  }

  private boolean created(String name) {
    return TracedAccesses.isCreation(requireNonNull(requireNonNull(accesses).rewritten.get(name)));
  }

  private boolean isByProduct(String name) {
    return workshop.ledger().get(name) != null || (byProducts != null && byProducts.has(name));
  }

  /** The files that it created, and that go with its outputs. */
  List<String> byProducts() {
    return accesses == null || byProducts == null
        ? List.of()
        : accesses.sideFiles().stream().filter(byProducts::has).toList();
  }

  /** Notes that its files have been entered into the ledger. */
  void close() {
    if (byProducts != null) {
      byProducts.close();
    }
  }

  /** Whether its commands were seen to leave a file alone. */
  boolean leftAlone(String name) {
    return accesses != null && !accesses.mayHaveChanged(name);
  }

  /** What became of each source that it read and changed, whether or not its rule declares that. */
  Map<String, Provenance.Kind> lostSources() {
    Map<String, Provenance.Kind> lost = new LinkedHashMap<>();
    TracedAccesses seen = accesses;
    for (String name : seen == null ? List.<String>of() : seen.rewrittenSources()) {
      Stamp now = workshop.disk().stamp(name);
      if (!isByProduct(name)
          && !job.writes(name)
          && now.size() < leftByJobs.getOrDefault(name, Long.MAX_VALUE)) {
        boolean gone = !now.present() || requireNonNull(seen).movedToOutput(name);
        lost.put(name, gone ? Provenance.Kind.ONLY_COPY : Provenance.Kind.SOURCE_EDITED);
      }
    }
    return lost;
  }
}
