package jbuild.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.query.GraphView;

/**
 * Works out where the time of a full build goes, from the recorded times of its jobs: the critical
 * path, and the costliest rules and sources.
 */
final class BuildCosts {

  /** The number and the total time of the jobs of a rule, or of those that depend on a source. */
  record Sum(String name, int jobs, long millis) {}

  private static final Comparator<Sum> COSTLIEST =
      Comparator.comparingLong(Sum::millis)
          .thenComparingInt(Sum::jobs)
          .reversed()
          .thenComparing(Sum::name);

  private final Collection<GraphView.Entry> entries;
  private final Map<GraphView.Entry, List<GraphView.Entry>> users = new HashMap<>();

  /** The jobs in topological order. Those in a cycle are left out. */
  private final List<GraphView.Entry> order = new ArrayList<>();

  BuildCosts(GraphView graphView) {
    entries = graphView.entries();
    Map<GraphView.Entry, List<GraphView.Entry>> waiters = new HashMap<>();
    Map<GraphView.Entry, Integer> unmet = new HashMap<>();
    for (GraphView.Entry entry : entries) {
      entry
          .needs()
          .forEach(need -> users.computeIfAbsent(need, same -> new ArrayList<>()).add(entry));
      before(entry)
          .forEach(first -> waiters.computeIfAbsent(first, same -> new ArrayList<>()).add(entry));
      unmet.put(entry, entry.needs().size() + entry.after().size());
    }
    entries.stream().filter(entry -> before(entry).findAny().isEmpty()).forEach(order::add);
    for (int i = 0; i < order.size(); i++) {
      for (GraphView.Entry waiter : waiters.getOrDefault(order.get(i), List.of())) {
        if (unmet.merge(waiter, -1, Integer::sum) == 0) {
          order.add(waiter);
        }
      }
    }
  }

  private static Stream<GraphView.Entry> before(GraphView.Entry entry) {
    return Stream.concat(entry.needs().stream(), entry.after().stream());
  }

  /** The longest chain of jobs that must run one after another, from its first. */
  List<GraphView.Entry> criticalPath() {
    Map<GraphView.Entry, Long> ends = new HashMap<>();
    Comparator<GraphView.Entry> byEnd =
        Comparator.comparingLong(entry -> ends.getOrDefault(entry, 0L));
    for (GraphView.Entry entry : order) {
      // A job of no measurable length still counts, so that the path reaches its target.
      ends.put(
          entry, entry.millis() * 1000 + 1 + before(entry).max(byEnd).map(ends::get).orElse(0L));
    }
    Deque<GraphView.Entry> path = new ArrayDeque<>();
    for (Optional<GraphView.Entry> next = order.stream().max(byEnd);
        next.isPresent();
        next = before(next.get()).max(byEnd)) {
      path.push(next.get());
    }
    return path.stream().filter(entry -> !entry.isAlias()).toList();
  }

  List<Sum> rules() {
    Map<String, List<GraphView.Entry>> byRule =
        entries.stream()
            .filter(entry -> !entry.isAlias())
            .collect(Collectors.groupingBy(entry -> entry.name().rule()));
    return byRule.entrySet().stream()
        .map(rule -> sum(rule.getKey(), rule.getValue()))
        .sorted(COSTLIEST)
        .toList();
  }

  private static Sum sum(String name, Collection<GraphView.Entry> jobs) {
    int count = (int) jobs.stream().filter(entry -> !entry.isAlias()).count();
    return new Sum(name, count, jobs.stream().mapToLong(GraphView.Entry::millis).sum());
  }

  /**
   * The sources whose change would rerun the most work, assuming that every rerun changes its
   * outputs. Walking the graph for each source would take too long. So sources are tried in the
   * order of a cheap upper bound, which counts a job once for each path to it, until that bound is
   * too low for the list.
   */
  List<Sum> sources(int most) {
    Map<GraphView.Entry, Double> bounds = new HashMap<>();
    for (int i = order.size() - 1; i >= 0; i--) {
      bounds.put(
          order.get(i),
          order.get(i).millis() + bound(users.getOrDefault(order.get(i), List.of()), bounds));
    }
    Map<String, List<GraphView.Entry>> readers = new TreeMap<>();
    for (GraphView.Entry entry : entries) {
      entry.sources().stream()
          .filter(name -> !name.startsWith("/"))
          .forEach(name -> readers.computeIfAbsent(name, same -> new ArrayList<>()).add(entry));
    }
    Map<String, Double> sourceBounds = new HashMap<>();
    readers.forEach((name, jobs) -> sourceBounds.put(name, bound(jobs, bounds)));
    TreeSet<Sum> best = new TreeSet<>(COSTLIEST);
    for (String name :
        readers.keySet().stream()
            .sorted(Comparator.comparingDouble(file -> -requireNonNull(sourceBounds.get(file))))
            .toList()) {
      if (best.size() == most && requireNonNull(sourceBounds.get(name)) <= best.last().millis) {
        break;
      }
      best.add(sum(name, reach(requireNonNull(readers.get(name)))));
      if (best.size() > most) {
        best.pollLast();
      }
    }
    return List.copyOf(best);
  }

  private static double bound(List<GraphView.Entry> jobs, Map<GraphView.Entry, Double> bounds) {
    return jobs.stream().mapToDouble(job -> bounds.getOrDefault(job, 0.0)).sum();
  }

  private Set<GraphView.Entry> reach(List<GraphView.Entry> first) {
    Set<GraphView.Entry> reached = new HashSet<>(first);
    Deque<GraphView.Entry> todo = new ArrayDeque<>(first);
    for (GraphView.Entry entry = todo.poll(); entry != null; entry = todo.poll()) {
      users.getOrDefault(entry, List.of()).stream().filter(reached::add).forEach(todo::add);
    }
    return reached;
  }
}
