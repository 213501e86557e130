package jbuild.strace;

import java.util.List;

/**
 * One system call from strace's log that names files.
 *
 * @param arguments as strace wrote them, of which only the flags are of use
 * @param texts the paths as the process gave them
 * @param paths those paths made absolute, with links not yet resolved
 * @param opened the real path of the descriptor that it returned, or the empty string
 * @param error a name such as ENOENT, or the empty string if it succeeded
 * @param nanos when it began, in nanoseconds since 1970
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
