package jbuild.exec;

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

/** Ends a process and all that it started: politely, then by force. */
public final class ProcessTree {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final boolean HAS_PROC = new File("/proc/self/environ").exists();

  private ProcessTree() {}

  /** Ends whatever is left of the commands that a jbuild process has started for a project. */
  public static void endAllOf(Path project, String pid) {
    end(List.of(), Environment.markOf(project) + pid + ".");
  }

  /** Returns when they are gone, whatever interrupts come. */
  static void end(List<ProcessHandle> tops, String mark) {
    Set<ProcessHandle> known = new LinkedHashSet<>(tops);
    long start = System.nanoTime();
    boolean interrupted = false;
    // A process may start another as it dies, so look again until a look finds none.
    while (find(known, mark) && System.nanoTime() - start < 2 * PATIENCE_NANOS) {
      boolean force = System.nanoTime() - start >= PATIENCE_NANOS;
      known.forEach(force ? ProcessHandle::destroyForcibly : ProcessHandle::destroy);
      long until = force ? System.nanoTime() + 10 * POLL_NANOS : start + PATIENCE_NANOS;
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

  /** An orphan that nobody reaps, as in a container, is alive to Java although it has ended. */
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
