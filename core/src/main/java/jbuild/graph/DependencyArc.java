package jbuild.graph;

import java.util.function.Consumer;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/** One node's use of another. Also a link in the list of the dependency's users. */
final class DependencyArc implements Comparable<DependencyArc> {
  /** The group of a gathering node's members: after all else. */
  static final int MEMBERS = Integer.MAX_VALUE;

  enum State {
    /** The dependency still has the value that was seen. */
    TRUSTED,
    /** Among the user's doubts. */
    DOUBTED,
    /** In a wait, and the dependency is not done. */
    AWAITED,
    /** In a wait, and the dependency is done. */
    ARRIVED,
    CUT
  }

  final Node user;
  final Node dependency;
  final int group;
  final int position;
  final boolean orderOnly;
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

  /** What a member adds to the sum. It is mixed with the name, so that a swap is a change. */
  long term(long value) {
    return Hash.of(dependency.key.name(), value);
  }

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
