package jbuild.process;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import jbuild.environment.Environment;

/**
 * Ends a process and all that it started: first with a request to terminate, and after two seconds
 * by force.
 */
public final class ProcessTree {
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final boolean HAS_PROC = new File("/proc/self/environ").exists();

  private ProcessTree() {}

  /** Ends whatever is left of the commands that a jbuild process has started for a project. */
  public static void endAllOf(Path project, String pid) {
    end(List.of(), Environment.markOf(project) + pid + ".");
  }

  /**
   * Ends some processes, their descendants, and every process that has the mark in its environment.
   * It waits up to four seconds for them to go, even if it is interrupted.
   */
  static void end(List<ProcessHandle> tops, String mark) {
    Set<ProcessHandle> known = new LinkedHashSet<>(tops);
    long start = System.nanoTime();
    boolean interrupted = false;
    // A process may start another as it dies, so search again until none is found.
    while (find(known, mark) && System.nanoTime() - start < 2 * GRACE_NANOS) {
      boolean force = System.nanoTime() - start >= GRACE_NANOS;
      known.forEach(force ? ProcessHandle::destroyForcibly : ProcessHandle::destroy);
      long until = force ? System.nanoTime() + 10 * POLL_NANOS : start + GRACE_NANOS;
      while (known.stream().anyMatch(ProcessTree::alive) && System.nanoTime() - until < 0) {
        interrupted |= Thread.interrupted();
        LockSupport.parkNanos(POLL_NANOS);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static boolean find(Set<ProcessHandle> known, String mark) {
    known.removeIf(process -> !alive(process));
    for (ProcessHandle process : List.copyOf(known)) {
      process.descendants().forEach(known::add);
    }
    if (HAS_PROC) {
      ProcessHandle.allProcesses()
          .filter(
              process ->
                  !process.equals(ProcessHandle.current())
                      && read(process, "environ").contains(mark))
          .forEach(known::add);
    }
    return !known.isEmpty();
  }

  /**
   * Whether a process still runs. Java takes a zombie for alive, and in a container there may be
   * nobody to reap it.
   */
  private static boolean alive(ProcessHandle process) {
    String stat = HAS_PROC ? read(process, "stat") : "";
    return process.isAlive() && !stat.startsWith(") Z", stat.lastIndexOf(')'));
  }

  private static String read(ProcessHandle process, String file) {
    try (InputStream in = new FileInputStream("/proc/" + process.pid() + "/" + file)) {
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }
}
