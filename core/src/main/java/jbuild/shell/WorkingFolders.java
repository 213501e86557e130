package jbuild.shell;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * Follows a script's {@code cd} commands, to tell in which folders its next command may run. After
 * a cd that may have been skipped there are several, and after one to an unknown place none.
 */
final class WorkingFolders {
  private static final int MOST = 8;

  /** The state for the script itself, or for a subshell or a compound command within it. */
  private static final class Block {
    final boolean subshell;
    final List<String> atStart;
    List<String> atListStart;
    List<String> atPipelineStart;

    /**
     * The folders in which the shell may be if a chain of {@code &&} or a branch has ended early.
     */
    List<String> ifCutShort = List.of();

    Block(boolean subshell, List<String> folders) {
      this.subshell = subshell;
      atStart = folders;
      atListStart = folders;
      atPipelineStart = folders;
    }
  }

  private final Deque<Block> outer = new ArrayDeque<>();
  private Block block;
  private List<String> current;
  private boolean conditional;

  /**
   * The folders in which the shell still is if the last cd has failed. They are kept only while
   * nothing but {@code ||} has followed that cd.
   */
  private List<String> beforeLastCd = List.of();

  /** Starts in any of the given folders, each of which ends with a slash. */
  WorkingFolders(List<String> start) {
    current = start;
    block = new Block(true, start);
  }

  List<String> current() {
    return current;
  }

  /** Resolves a path against each of the folders. The result is empty if the path is not known. */
  static List<String> resolve(List<String> folders, ShellWord path) {
    if (!path.known() || path.text().isEmpty()) {
      return List.of();
    }
    return path.text().startsWith("/")
        ? List.of(path.text())
        : folders.stream().map(folder -> folder + path.text()).toList();
  }

  /** As {@link #resolve}, for the argument of a cd: each result ends with a slash. */
  static List<String> enter(List<String> folders, ShellWord path) {
    return resolve(folders, path).stream().map(folder -> folder + "/").toList();
  }

  /** Takes note of a cd that leads to one of the given folders. */
  void moveTo(List<String> folders) {
    if (conditional) {
      block.ifCutShort = union(block.ifCutShort, current);
    }
    beforeLastCd = current;
    current = folders;
  }

  /**
   * Takes note of a command other than cd. If it follows "cd … ||" and does not stop the script,
   * the script may go on in the old folder.
   */
  void run(String name) {
    if (conditional && !List.of("exit", "return", "false").contains(name)) {
      block.ifCutShort = union(block.ifCutShort, beforeLastCd);
    }
    beforeLastCd = List.of();
  }

  /** Takes note of an operator or a keyword. */
  void pass(String syntax) {
    beforeLastCd = syntax.equals("||") ? beforeLastCd : List.of();
    switch (syntax) {
      case "(", "{", "if", "case", "for", "while", "until" -> {
        outer.push(block);
        block = new Block(syntax.equals("("), current);
        conditional = false;
      }
      case ")", "}", "fi", "esac", "done" -> close(syntax.equals(")"));
      case "else", "elif", ";;" -> endList(union(current, block.atStart));
      case ";", "\n" -> endList(current);
      case "&" -> {
        block.ifCutShort = List.of();
        endList(block.atListStart);
      }
      case "|" -> current = block.atPipelineStart;
      case "&&", "||" -> {
        current = syntax.equals("||") ? union(current, block.ifCutShort) : current;
        block.atPipelineStart = current;
        conditional = true;
      }
      default -> {}
    }
  }

  /**
   * Leaves the current block. A bracket that closes no subshell only ends a pattern of a case
   * statement, and is ignored.
   */
  private void close(boolean bracket) {
    if (!outer.isEmpty() && block.subshell == bracket) {
      current = bracket ? block.atStart : union(current, block.atStart);
      block = outer.pop();
    }
  }

  private void endList(List<String> folders) {
    current = union(folders, block.ifCutShort);
    block.ifCutShort = List.of();
    block.atListStart = current;
    block.atPipelineStart = current;
    conditional = false;
  }

  private static List<String> union(List<String> some, List<String> others) {
    return others.isEmpty()
        ? some
        : Stream.concat(some.stream(), others.stream()).distinct().limit(MOST).toList();
  }
}
