package jbuild.buildjava.bytecode;

import java.util.ArrayDeque;
import java.util.Deque;
import jbuild.files.Names;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * Walks from an action over code and values in turn, until neither leads to anything new. The walk
 * is the same for the same program, so what is found can be named by the order of its finding.
 */
final class CodeWalk {
  final UserClasses program;
  final Names names;
  final Hash hash;
  final ReachableCode reach;
  final ValueWalk values;
  final HiddenCode hidden;

  /** Whether the code of the oracles that it holds counts as its own. */
  final boolean followsOracles;

  private final Deque<Runnable> todo = new ArrayDeque<>();

  CodeWalk(UserClasses program, Names names, Hash hash, boolean followsOracles) {
    this.program = program;
    this.names = names;
    this.hash = hash;
    this.reach = new ReachableCode(this);
    this.values = new ValueWalk(this);
    this.hidden = new HiddenCode(this, reach);
    this.followsOracles = followsOracles;
  }

  void later(Runnable step) {
    todo.add(step);
  }

  void run(@Nullable Object root) {
    values.add(root, "what it captured");
    finish();
  }

  void finish() {
    do {
      for (Runnable step = todo.poll(); step != null; step = todo.poll()) {
        step.run();
      }
      hidden.add();
    } while (!todo.isEmpty());
  }
}
