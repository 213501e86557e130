package jbuild.graph;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Decides which strand gets the next job slot. */
final class Scheduler {
  /**
   * Past this many blocked threads, new work starts only if a blocked thread waits for it, or if
   * nothing else can progress.
   */
  private static final int BLOCKED_THREADS = 128;

  /** A strand's place in the queue. The earlier rank comes first. */
  record Turn(Rank rank, int epoch, long path, long arrival, Strand strand)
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
    FAILED_LAST_TIME,
    NEW
  }

  /** One queue for each combination of shares, so that a full pool's waiters are not searched. */
  private final Map<List<Share>, TreeSet<Turn>> lanes = new HashMap<>();

  private final Map<String, Integer> used = new HashMap<>();
  private final int slots;
  private int busy;
  private long arrivals;

  Scheduler(int slots) {
    this.slots = slots;
  }

  int busy() {
    return busy;
  }

  void enqueue(Strand strand, Rank rank) {
    Node node = strand.attempt.node;
    strand.turn = new Turn(rank, node.epoch, node.pathWithOwnTime(), arrivals++, strand);
    lanes.computeIfAbsent(strand.shares, shares -> new TreeSet<>()).add(strand.turn);
  }

  void hurry(Strand strand) {
    if (strand.turn != null && strand.turn.rank() != Rank.RESUMES) {
      withdraw(strand);
      enqueue(strand, Rank.AWAITED_BY_THREAD);
    }
  }

  void withdraw(Strand strand) {
    if (strand.turn != null) {
      TreeSet<Turn> lane = requireNonNull(lanes.get(strand.shares));
      lane.remove(strand.turn);
      strand.turn = null;
      if (lane.isEmpty()) {
        lanes.remove(strand.shares);
      }
    }
  }

  /** Gives a slot and its shares to the best strand that may have one now. */
  @Nullable Strand next(int threads, boolean resumesOnly) {
    if (busy >= slots) {
      return null;
    }
    Turn best = null;
    for (Map.Entry<List<Share>, TreeSet<Turn>> lane : lanes.entrySet()) {
      Turn head = lane.getValue().first();
      if ((best == null || head.compareTo(best) < 0) && available(lane.getKey())) {
        best = head;
      }
    }
    boolean crowded = threads - busy >= BLOCKED_THREADS && busy > 0;
    Rank worst = resumesOnly ? Rank.RESUMES : crowded ? Rank.AWAITED_BY_THREAD : Rank.NEW;
    if (best == null || best.rank().compareTo(worst) > 0) {
      return null;
    }
    Strand strand = best.strand();
    withdraw(strand);
    hold(strand, 1);
    return strand;
  }

  private boolean available(List<Share> shares) {
    for (Share share : shares) {
      if (used.getOrDefault(share.pool(), 0) + share.amount() > share.capacity()) {
        return false;
      }
    }
    return true;
  }

  /** Takes back the strand's slot and shares, if it has them. */
  void release(Strand strand) {
    if (strand.hasSlot) {
      hold(strand, -1);
    }
  }

  private void hold(Strand strand, int sign) {
    strand.hasSlot = sign > 0;
    busy += sign;
    for (Share share : strand.shares) {
      used.merge(share.pool(), sign * share.amount(), (a, b) -> a + b == 0 ? null : a + b);
    }
  }
}
