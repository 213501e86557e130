package jbuild.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.TimeUnit;
import jbuild.jvm.Clock;

/**
 * What {@code stat} says of a file. Comparing stamps shows a change without reading the content.
 *
 * @param modified the modification time, in nanoseconds since 1970
 * @param changed the time of the last change of any kind (ctime), in the same unit; no program can
 *     set it back
 * @param link whether the name itself is a symbolic link
 */
public record Stamp(
    Kind kind,
    long size,
    long modified,
    long changed,
    long inode,
    boolean executable,
    boolean link) {

  /** What a name leads to. */
  public enum Kind {
    ABSENT,
    FILE,
    FOLDER,
    /** A device, a socket or a pipe, which is never read. */
    SPECIAL
  }

  static final Stamp ABSENT = new Stamp(Kind.ABSENT, 0, 0, 0, 0, false, false);

  private static final long SECOND = 1_000_000_000L;

  /**
   * How far, in nanoseconds, the clock for file times may lag behind the real one, with a margin.
   * Its tick is 10 ms on Linux and 16 ms on NTFS.
   */
  public static final long TICK = 20_000_000L;

  private static final LinkOption[] FOLLOW = {};
  private static final LinkOption[] DO_NOT_FOLLOW = {NOFOLLOW_LINKS};

  private static final boolean UNIX =
      FileSystems.getDefault().supportedFileAttributeViews().contains("unix");

  /**
   * Reads a path's stamp. A path that cannot be reached counts as absent.
   *
   * @param follow whether to read the target of a link; set it only for a path that is known to be
   *     a link, since the result is marked as one
   */
  public static Stamp read(Path path, boolean follow) {
    LinkOption[] options = follow ? FOLLOW : DO_NOT_FOLLOW;
    try {
      return UNIX ? UnixStat.read(path, follow, options) : readBasic(path, follow, options);
    } catch (IOException e) {
      return follow ? new Stamp(Kind.ABSENT, 0, 0, 0, 0, false, true) : ABSENT;
    }
  }

  /** Reads the stamp of what a path leads to, and notes whether the path is a link. */
  public static Stamp of(Path path) {
    Stamp stamp = read(path, false);
    return stamp.link() ? read(path, true) : stamp;
  }

  private static Stamp readBasic(Path path, boolean followed, LinkOption[] options)
      throws IOException {
    BasicFileAttributes read = Files.readAttributes(path, BasicFileAttributes.class, options);
    return new Stamp(
        read.isRegularFile() ? Kind.FILE : read.isDirectory() ? Kind.FOLDER : Kind.SPECIAL,
        read.size(),
        nanos(read.lastModifiedTime()),
        nanos(read.lastModifiedTime()),
        nanos(read.creationTime()),
        false,
        followed || read.isSymbolicLink());
  }

  private static long nanos(FileTime time) {
    return time.to(TimeUnit.NANOSECONDS);
  }

  /** The current time in nanoseconds since 1970, for comparison with the times in stamps. */
  public static long now() {
    return Clock.SYSTEM.epochNanos();
  }

  /** Whether the last change surely came before a moment, given how coarse timestamps are. */
  public boolean changedBefore(long moment) {
    return changed < moment - coarseness();
  }

  /** How many nanoseconds must still pass until a write is sure to give the file another stamp. */
  public long untilSettled() {
    return Math.min(coarseness(), changed + coarseness() - now());
  }

  private long coarseness() {
    return changed % SECOND == 0 ? 2 * SECOND + TICK : TICK;
  }

  /** Whether anything exists under the name, even a broken link. */
  public boolean present() {
    return kind != Kind.ABSENT || link;
  }

  /** Whether the name leads to a regular file. */
  public boolean isFile() {
    return kind == Kind.FILE;
  }

  /** Whether the name leads to a folder. */
  public boolean isFolder() {
    return kind == Kind.FOLDER;
  }

  /**
   * A number that differs for stamps that differ. It is never 0, and may be another in another
   * version of jbuild.
   */
  public long fingerprint() {
    int flags =
        (isFile() ? 1 : isFolder() ? 2 : kind == Kind.SPECIAL ? 3 : 0)
            + (executable ? 4 : 0)
            + (link ? 8 : 0);
    return mix(mix(mix(mix(mix(0, flags), size), modified), changed), inode) | 1;
  }

  static long mix(long hash, long number) {
    long mixed = (hash + number + 1) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
    return mixed ^ (mixed >>> 29);
  }

  /** Whether the two stamps are equal. This is faster than {@code equals} in a cold JVM. */
  public boolean sameAs(Stamp other) {
    return kind == other.kind
        && size == other.size
        && modified == other.modified
        && changed == other.changed
        && inode == other.inode
        && executable == other.executable
        && link == other.link;
  }
}
