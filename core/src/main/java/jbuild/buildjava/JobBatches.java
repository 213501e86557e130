package jbuild.buildjava;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import jbuild.api.Rule;
import jbuild.errors.Abandoned;
import jbuild.graph.WorkerContext;

/**
 * Gathers a rule's jobs into batches for a batch action. Each job joins the queue and lets all
 * other work go first; whichever gets a slot again, or fills the batch, runs it for the others too.
 */
final class JobBatches {
  private static final class Member {
    final JavaJob job;
    final CompletableFuture<Boolean> taken = new CompletableFuture<>();

    /** True if the batch ran, false if it was cancelled and must be tried again, or its failure. */
    final CompletableFuture<Object> end = new CompletableFuture<>();

    Member(JavaJob job) {
      this.job = job;
    }
  }

  private final int most;
  private final Rule.Batch action;
  private final Set<Member> waiting = new LinkedHashSet<>();

  JobBatches(int most, Rule.Batch action) {
    this.most = most;
    this.action = action;
  }

  void join(JavaJob job) throws Exception {
    WorkerContext worker = job.jobContext().worker();
    Object end = false;
    while (end.equals(false)) {
      Member member = new Member(job);
      List<Member> batch = enter(member);
      if (batch.isEmpty()) {
        worker.giveWay(member.taken);
        batch = lead(member, worker.cancelled());
      }
      if (batch.isEmpty()) {
        worker.await(member.end);
      } else {
        run(batch, worker);
      }
      end = member.end.join();
      if (worker.cancelled()) {
        throw new Abandoned();
      }
    }
    if (end instanceof Throwable thrown) {
      throw ApiError.unchecked(thrown);
    }
  }

  private synchronized List<Member> enter(Member member) {
    waiting.add(member);
    return waiting.size() >= most ? lead(member, false) : List.of();
  }

  /**
   * Takes the waiting jobs as a batch for a member to run. It is empty if another member has taken
   * them.
   */
  private synchronized List<Member> lead(Member member, boolean cancelled) {
    if (!waiting.contains(member)) {
      return List.of();
    }
    if (cancelled) {
      waiting.remove(member);
      throw new Abandoned();
    }
    List<Member> batch = new ArrayList<>(waiting);
    batch.sort(Comparator.comparing(one -> one.job.jobContext().job().id()));
    waiting.clear();
    batch.forEach(one -> one.taken.complete(true));
    return batch;
  }

  private void run(List<Member> batch, WorkerContext worker) {
    Object end = true;
    try {
      for (Member member : batch) {
        // A command that one of the jobs starts writes the outputs of all.
        member.job.jobContext().clearOutputs();
      }
      action.run(batch.stream().<jbuild.api.Job>map(member -> member.job).toList());
    } catch (Throwable thrown) {
      boolean someoneCancelled =
          batch.stream().anyMatch(one -> one.job.jobContext().worker().cancelled());
      end = worker.cancelled() || someoneCancelled ? false : thrown;
    }
    for (Member member : batch) {
      member.end.complete(end);
    }
  }
}
