package jbuild.outputs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.TimeUnit;
import jbuild.files.Names;
import jbuild.files.Stamp;
import org.jspecify.annotations.Nullable;

/** Tells a file that a command moved into place from one that it created, by its time of birth. */
final class BirthTimes {
  private final Names names;
  private boolean probed;

  /** The project's device, once a probe has shown that it reports true times of birth. */
  private @Nullable Object trustedDevice;

  BirthTimes(Names names) {
    this.names = names;
  }

  /** Whether a file is known to be older than a moment, and has no other name. */
  boolean isOlderThan(String name, long moment) {
    try {
      Path path = names.path(name);
      if (birth(path) >= moment - Stamp.TICK) {
        return false;
      }
      return hasOneName(name)
          && Files.getAttribute(path, "unix:dev", NOFOLLOW_LINKS).equals(trustedDevice());
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /** Whether a file is known to have been created since a moment. */
  boolean isNewerThan(String name, long moment) {
    try {
      Path path = names.path(name);
      return birth(path) >= moment - Stamp.TICK
          && Files.getAttribute(path, "unix:dev", NOFOLLOW_LINKS).equals(trustedDevice());
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /** Whether no other hard link leads to a file. */
  boolean hasOneName(String name) {
    try {
      return Files.getAttribute(names.path(name), "unix:nlink", NOFOLLOW_LINKS).equals(1);
    } catch (IOException | UnsupportedOperationException e) {
      return true;
    }
  }

  private static long birth(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS)
        .creationTime()
        .to(TimeUnit.NANOSECONDS);
  }

  /**
   * Returns the project's device if a probe shows its times of birth to be true, and else null.
   * Some JVMs and file systems report another time instead, and a server has its own clock.
   */
  private synchronized @Nullable Object trustedDevice() throws IOException {
    if (!probed) {
      probed = true;
      long before = Stamp.now();
      Path probe = Files.createTempFile(names.path(Names.STATE), "birth", "");
      try {
        Files.setLastModifiedTime(probe, FileTime.fromMillis(0));
        if (Math.abs(birth(probe) - before) <= Stamp.TICK + Stamp.now() - before) {
          trustedDevice = Files.getAttribute(probe, "unix:dev");
        }
      } finally {
        Files.delete(probe);
      }
    }
    return trustedDevice;
  }
}
