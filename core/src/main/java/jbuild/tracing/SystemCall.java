package jbuild.tracing;

import java.util.List;

/**
 * One call that names files.
 *
 * @param arguments as strace wrote them, of which only the flags are of use
 * @param texts the paths as the process gave them
 * @param paths the same, made absolute but not yet resolved
 * @param opened the real path of the descriptor that it returned, or nothing
 * @param error such as ENOENT, or nothing if it succeeded
 * @param nanos when it began, since 1970
 * @param folder the process's working folder
 */
record SystemCall(
    String name,
    String arguments,
    List<String> texts,
    List<String> paths,
    String opened,
    String error,
    long nanos,
    String folder) {
  boolean has(String flag) {
    return arguments.contains(flag);
  }
}
