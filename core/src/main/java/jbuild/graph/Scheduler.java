package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Decides who gets the next job slot, and keeps count of the shares that are in use. */
final class Scheduler {
  /**
   * Past this many blocked threads, new ones start only if a blocked thread waits for them, or if
   * nothing else can progress.
   */
  private static final int BLOCKED_THREADS = 128;

  /** A place in the queue for a slot and some shares. The earlier rank comes first. */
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

  enum Rank {
    RESUMES,
    AWAITED_BY_THREAD,
    FORKED,
    FAILED_LAST_TIME,
    NEW,
    YIELDS
  }

  /** One queue for each combination of shares, so that a full pool's waiters are not searched. */
  private final Map<List<ResourceClaim>, TreeSet<Turn>> lanes = new HashMap<>();

  private final Map<String, Integer> used = new HashMap<>();
  private int slots;
  private int busy;
  private long arrivals;

  Scheduler(int slots) {
    this.slots = slots;
  }

  int busy() {
    return busy;
  }

  boolean hasWaiting() {
    return !lanes.isEmpty();
  }

  void addSlots(int count) {
    slots += count;
  }

  void enqueue(WorkerContext worker, Rank rank, List<ResourceClaim> wants, Runnable then) {
    Node node = worker.active.node;
    worker.turn =
        new Turn(rank, node.epoch, node.pathWithOwnTime(), arrivals++, worker, wants, then);
    lanes.computeIfAbsent(wants, claims -> new TreeSet<>()).add(worker.turn);
  }

  /** Moves a strand that is in the queue up to a rank. */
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
      TreeSet<Turn> lane = requireNonNull(lanes.get(turn.wants()));
      lane.remove(turn);
      worker.turn = null;
      if (lane.isEmpty()) {
        lanes.remove(turn.wants());
      }
    }
  }

  /** Gives a slot and its shares to the best turn that may have them now, if there is one. */
  boolean grant(int threads, boolean resumesOnly) {
    if (busy >= slots) {
      return false;
    }
    Turn best = null;
    for (Map.Entry<List<ResourceClaim>, TreeSet<Turn>> lane : lanes.entrySet()) {
      Turn head = lane.getValue().first();
      boolean may = !resumesOnly || head.rank() == Rank.RESUMES;
      if (may && (best == null || head.compareTo(best) < 0) && available(lane.getKey())) {
        best = head;
      }
    }
    boolean crowded = threads - busy >= BLOCKED_THREADS && busy > 0;
    if (best == null || (crowded && best.rank().compareTo(Rank.AWAITED_BY_THREAD) > 0)) {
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

  /** Takes back those of some shares that a strand holds. */
  void release(WorkerContext worker, List<ResourceClaim> claims) {
    for (ResourceClaim claim : claims) {
      if (worker.held.remove(claim)) {
        used.merge(claim.pool(), -claim.amount(), (a, b) -> a + b == 0 ? null : a + b);
      }
    }
  }
}
