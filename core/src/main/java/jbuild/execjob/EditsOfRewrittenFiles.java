package jbuild.execjob;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.strace.FileUse;
import jbuild.track.TraceFilter;

/**
 * Notices an edit of a source that the running command has read and then written, as a formatter
 * ahead of a server does. The trace shows when a file is opened, but not when it is written or
 * closed. So a change is another's only if the file has been at rest, which is to say open for
 * writing nowhere, and the command has not gone back to it since.
 */
final class EditsOfRewrittenFiles {
  /** A file as the command left it, after so many calls that could change it. */
  private record Rest(FileUse use, int changes, long identity) {}

  private final Disk disk;
  private final Map<String, Rest> atRest = new HashMap<>();

  /** By real path, the files that may still be open. */
  private final Map<String, FileUse> unsettled = new HashMap<>();

  /** By real path, how many changes of a file have been noted. */
  private final Map<String, Integer> noted = new HashMap<>();

  private long lastChange;
  private long nextLook;

  EditsOfRewrittenFiles(Disk disk) {
    this.disk = disk;
  }

  /** Takes what the trace now says of a path. */
  void note(String path, FileUse use) {
    if (!use.changed()
        || !use.saw(FileUse.Observation.READ)
        || Integer.valueOf(use.changes()).equals(noted.put(path, use.changes()))) {
      return;
    }
    String name = disk.names().of(path);
    if (TraceFilter.mayBeSource(name) && !TraceFilter.isIgnored(name) && !Names.isGarbled(name)) {
      unsettled.put(path, use);
      lastChange = Stamp.now();
      nextLook = lastChange;
    }
  }

  /** Looks which files have come to rest. It does so ever more rarely, as a database never does. */
  void settle() {
    long now = Stamp.now();
    if (unsettled.isEmpty() || now < nextLook) {
      return;
    }
    nextLook = now + (now - lastChange);
    Set<String> open = beingWritten(unsettled.keySet());
    unsettled.forEach(
        (path, use) -> {
          String name = disk.names().of(path);
          if (!open.contains(path) && disk.stamp(name).isFile()) {
            atRest.put(name, new Rest(use, use.changes(), disk.look(name).identity()));
          }
        });
    unsettled.keySet().retainAll(open);
  }

  /** Whether someone else has changed a file since the command left it. */
  boolean wasEdited(String name) {
    Rest rest = atRest.get(name);
    return rest != null
        && rest.use.changes() == rest.changes
        && disk.look(name).identity() != rest.identity;
  }

  /**
   * Those of some real paths that a process has open for writing, or has mapped. A daemon that the
   * command has started is no longer below jbuild, so every process counts.
   */
  private static Set<String> beingWritten(Set<String> paths) {
    Set<String> open = new HashSet<>();
    for (ProcessHandle process : ProcessHandle.allProcesses().toList()) {
      Path folder = Path.of("/proc", Long.toString(process.pid()));
      File[] descriptors = folder.resolve("fd").toFile().listFiles();
      for (File descriptor : descriptors == null ? new File[0] : descriptors) {
        try {
          String path = Files.readSymbolicLink(descriptor.toPath()).toString();
          if (paths.contains(path)
              && Files.getPosixFilePermissions(descriptor.toPath(), LinkOption.NOFOLLOW_LINKS)
                  .contains(PosixFilePermission.OWNER_WRITE)) {
            open.add(path);
          }
        } catch (IOException e) {
          // It has been closed meanwhile.
        }
      }
      try {
        new String(Files.readAllBytes(folder.resolve("maps")), UTF_8)
            .lines()
            .filter(line -> line.contains(" rw-s ") && line.contains("/"))
            .map(line -> line.substring(line.indexOf('/')))
            .filter(paths::contains)
            .forEach(open::add);
      } catch (IOException e) {
        // The process has ended, or is another user's.
      }
    }
    return open;
  }
}
