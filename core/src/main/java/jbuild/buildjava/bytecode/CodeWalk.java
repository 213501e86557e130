package jbuild.buildjava.bytecode;

import java.util.ArrayDeque;
import java.util.Deque;
import jbuild.files.Names;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * The walk that computes one {@link CodeFingerprint}. It starts at an action and hashes code and
 * values in turn, until neither leads to anything new. The same program always gives the same walk,
 * so what is found can be numbered in the order in which it is found.
 */
final class CodeWalk {
  final UserClasses program;
  final Names names;
  final Hash hash;
  final ReachableCode code;
  final ValueWalk values;
  final HiddenCode hidden;

  /** Whether the walk also enters the code of the oracles that it meets. */
  final boolean followsOracles;

  private final Deque<Runnable> todo = new ArrayDeque<>();

  CodeWalk(UserClasses program, Names names, Hash hash, boolean followsOracles) {
    this.program = program;
    this.names = names;
    this.hash = hash;
    this.code = new ReachableCode(this);
    this.values = new ValueWalk(this);
    this.hidden = new HiddenCode(this, code);
    this.followsOracles = followsOracles;
  }

  void later(Runnable task) {
    todo.add(task);
  }

  void run(@Nullable Object root) {
    values.add(root, "what it captured");
    finish();
  }

  void finish() {
    do {
      for (Runnable task = todo.poll(); task != null; task = todo.poll()) {
        task.run();
      }
      hidden.add();
    } while (!todo.isEmpty());
  }
}
