package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import jbuild.slots.ResourceClaim;
import jbuild.slots.Slots;

/** Decides which worker gets the next free slot, and counts the resources that are claimed. */
final class Scheduler {
  /**
   * Past this many blocked threads, new ones start only if a blocked thread waits for them, or if
   * nothing else can progress.
   */
  private static final int BLOCKED_THREADS = 128;

  /**
   * A worker's place in the queue for a slot and some resources. Turns are ordered by rank, then by
   * the newest change, then by the longest path to a target, and then by arrival.
   */
  record Turn(
      Rank rank,
      int epoch,
      long path,
      long arrival,
      WorkerContext worker,
      List<ResourceClaim> wants,
      Runnable then)
      implements Comparable<Turn> {
    @Override
    public int compareTo(Turn other) {
      if (rank != other.rank) {
        return rank.compareTo(other.rank);
      }
      if (epoch != other.epoch) {
        return Integer.compare(other.epoch, epoch);
      }
      return path != other.path
          ? Long.compare(other.path, path)
          : Long.compare(arrival, other.arrival);
    }
  }

  /** Why a worker wants a slot, from the most urgent reason to the least. */
  enum Rank {
    RESUMES,
    AWAITED_BY_THREAD,
    FORKED,
    FAILED_LAST_TIME,
    NEW,
    YIELDS
  }

  /**
   * One queue for each combination of resource claims, so that the workers which wait for a full
   * pool can be passed over all at once.
   */
  private final Map<List<ResourceClaim>, TreeSet<Turn>> queues = new HashMap<>();

  private final Map<String, Integer> used = new HashMap<>();
  private final Slots slots;

  /** How many of the busy workers only wait for a thread of their own, and so use no slot. */
  private int waitingInSlot;

  private int busy;
  private long arrivals;

  Scheduler(Slots slots) {
    this.slots = slots;
  }

  int busy() {
    return busy;
  }

  /** Whether a worker lacks nothing but a slot, which someone is sure to free. */
  boolean awaitsSlot() {
    return slots.engineWaits();
  }

  boolean hasWaiting() {
    return !queues.isEmpty();
  }

  void addSlots(int count) {
    waitingInSlot += count;
  }

  void enqueue(WorkerContext worker, Rank rank, List<ResourceClaim> wants, Runnable then) {
    Node node = worker.active.node;
    worker.turn =
        new Turn(rank, node.epoch, node.pathWithOwnTime(), arrivals++, worker, wants, then);
    queues.computeIfAbsent(wants, claims -> new TreeSet<>()).add(worker.turn);
  }

  /** Raises a queued worker to a more urgent rank. It never lowers one. */
  void promote(WorkerContext worker, Rank rank) {
    Turn turn = worker.turn;
    if (turn != null && turn.rank().compareTo(rank) > 0) {
      withdraw(worker);
      enqueue(worker, rank, turn.wants(), turn.then());
    }
  }

  void withdraw(WorkerContext worker) {
    Turn turn = worker.turn;
    if (turn != null) {
      TreeSet<Turn> queue = requireNonNull(queues.get(turn.wants()));
      queue.remove(turn);
      worker.turn = null;
      if (queue.isEmpty()) {
        queues.remove(turn.wants());
      }
    }
  }

  /**
   * Gives a slot and the claimed resources to the first turn that can have them now, and returns
   * whether there was one.
   */
  boolean grant(int threads, boolean resumesOnly) {
    Turn best = null;
    for (Map.Entry<List<ResourceClaim>, TreeSet<Turn>> queue : queues.entrySet()) {
      Turn head = queue.getValue().first();
      boolean may = !resumesOnly || head.rank() == Rank.RESUMES;
      if (may && (best == null || head.compareTo(best) < 0) && available(queue.getKey())) {
        best = head;
      }
    }
    boolean crowded = threads - busy >= BLOCKED_THREADS && busy > 0;
    boolean wanted =
        best != null && !(crowded && best.rank().compareTo(Rank.AWAITED_BY_THREAD) > 0);
    if (!slots.claim(busy - waitingInSlot, wanted) || best == null) {
      return false;
    }
    withdraw(best.worker());
    busy++;
    for (ResourceClaim claim : best.wants()) {
      used.merge(claim.pool(), claim.amount(), Integer::sum);
      best.worker().held.add(claim);
    }
    best.then().run();
    return true;
  }

  private boolean available(List<ResourceClaim> claims) {
    for (ResourceClaim claim : claims) {
      if (used.getOrDefault(claim.pool(), 0) + claim.amount() > claim.capacity()) {
        return false;
      }
    }
    return true;
  }

  void releaseSlot() {
    busy--;
  }

  /** Releases those of the claims that the worker holds. */
  void release(WorkerContext worker, List<ResourceClaim> claims) {
    for (ResourceClaim claim : claims) {
      if (worker.held.remove(claim)) {
        used.merge(claim.pool(), -claim.amount(), (a, b) -> a + b == 0 ? null : a + b);
      }
    }
  }
}
