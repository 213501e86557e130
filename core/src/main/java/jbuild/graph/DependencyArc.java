package jbuild.graph;

import java.util.function.Consumer;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * Records that one node, the user, depends on another. Each arc is also an element of the doubly
 * linked list of the dependency's reverse dependencies, which begins at {@link Node#users}.
 */
final class DependencyArc implements Comparable<DependencyArc> {
  /** The group number for the members of a {@link Continuation.Gather}. It sorts last. */
  static final int MEMBERS = Integer.MAX_VALUE;

  enum State {
    /** The dependency still has the value that the user saw. */
    TRUSTED,
    /** The dependency may have changed, so the arc is in the user's queue of arcs to check. */
    DOUBTED,
    /** The arc is part of a {@link DependencyWait}, and the dependency is not done yet. */
    AWAITED,
    /** The arc is part of a {@link DependencyWait}, and the dependency is done. */
    ARRIVED,
    /** The arc has been removed from the graph. */
    CUT
  }

  final Node user;
  final Node dependency;
  final int group;
  final int position;
  final boolean orderOnly;

  /** The dependency's value when the user last used it. */
  long seen;

  State state = State.TRUSTED;
  @Nullable DependencyWait wait;
  @Nullable DependencyArc next;
  private @Nullable DependencyArc previous;

  DependencyArc(Node user, Node dependency, int group, int position, boolean orderOnly) {
    this.user = user;
    this.dependency = dependency;
    this.group = group;
    this.position = position;
    this.orderOnly = orderOnly;
    next = dependency.users;
    if (next != null) {
      next.previous = this;
    }
    dependency.users = this;
  }

  RunRecord.Dependency asDependency() {
    return new RunRecord.Dependency(dependency.key, group, orderOnly, seen);
  }

  boolean changed() {
    return !orderOnly && !dependency.skipped && seen != dependency.value;
  }

  /**
   * What this member adds to its set's sum when it has the given value. The key's name is mixed in,
   * so that the sum changes when two members swap their values.
   */
  long term(long value) {
    return Hash.of(dependency.key.name(), value);
  }

  /** Removes the arc, and passes the dependency to {@code unused} if that was its last user. */
  void cut(Consumer<Node> unused) {
    state = State.CUT;
    if (next != null) {
      next.previous = previous;
    }
    if (previous != null) {
      previous.next = next;
    } else {
      dependency.users = next;
    }
    if (dependency.users == null) {
      unused.accept(dependency);
    }
  }

  @Override
  public int compareTo(DependencyArc other) {
    return group == other.group
        ? Integer.compare(position, other.position)
        : Integer.compare(group, other.group);
  }
}
