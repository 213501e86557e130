package jbuild.outputs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;

/** Protects the files that a command could write through a link among its outputs. */
public final class LinkTargets {
  /**
   * A limit on the names looked at, since a link may lead to a whole disk and copies are made for
   * every run.
   */
  private static final int MOST_NAMES = 2000;

  private static final long MOST_BYTES = 256L << 20;

  private final Disk disk;
  private final Overwrites overwrites;
  private final Set<Path> seen = new HashSet<>();
  private long bytes;

  public LinkTargets(Disk disk, Overwrites overwrites) {
    this.disk = disk;
    this.overwrites = overwrites;
  }

  /** Protects the file that a link leads to, or the files in that folder, the nearest first. */
  public void protect(String link) throws IOException {
    Deque<String> todo = new ArrayDeque<>(List.of(link));
    for (String next = todo.poll(); next != null && seen.size() < MOST_NAMES; next = todo.poll()) {
      Path real = overwrites.realPaths().target(next);
      String name = disk.names().of(real);
      Stamp stamp = seen.add(real) ? Stamp.of(real) : null;
      if (stamp != null && stamp.isFolder()) {
        Disk.entries(disk.names(), name).stream()
            .filter(entry -> !Names.isNoise(Names.last(entry)))
            .forEach(todo::add);
      } else if (stamp != null
          && stamp.isFile()
          && bytes + stamp.size() <= MOST_BYTES
          && Files.isWritable(real)) {
        bytes += stamp.size();
        overwrites.protectBystander(name, disk.look(name));
      }
    }
  }
}
