package jbuild.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stamp on a Unix system. Java's only official way to a file's change time builds a map for
 * each call, which doubles the cost. So the JDK's own fields are read where the jar's manifest has
 * opened their package.
 */
final class UnixStat {
  private static final long SECOND = 1_000_000_000L;

  private record Fields(Field mode, Field inode, Field changedSeconds, Field changedNanos) {}

  private static final @Nullable Fields FIELDS = findFields();

  private UnixStat() {}

  private static @Nullable Fields findFields() {
    try {
      Class<?> type = Class.forName("sun.nio.fs.UnixFileAttributes");
      Field[] fields = {
        type.getDeclaredField("st_mode"),
        type.getDeclaredField("st_ino"),
        type.getDeclaredField("st_ctime_sec"),
        type.getDeclaredField("st_ctime_nsec")
      };
      for (Field field : fields) {
        if (!field.trySetAccessible()) {
          return null;
        }
      }
      return new Fields(fields[0], fields[1], fields[2], fields[3]);
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  static Stamp read(Path path, boolean followed, LinkOption[] options) throws IOException {
    if (FIELDS == null) {
      return readMap(path, followed, options);
    }
    PosixFileAttributes read = Files.readAttributes(path, PosixFileAttributes.class, options);
    try {
      return stamp(
          FIELDS.mode.getInt(read),
          read.size(),
          read.lastModifiedTime().to(TimeUnit.NANOSECONDS),
          FIELDS.changedSeconds.getLong(read) * SECOND + FIELDS.changedNanos.getLong(read),
          FIELDS.inode.getLong(read),
          followed);
    } catch (IllegalAccessException | IllegalArgumentException e) {
      return readMap(path, followed, options);
    }
  }

  private static Stamp readMap(Path path, boolean followed, LinkOption[] options)
      throws IOException {
    Map<String, Object> read =
        Files.readAttributes(path, "unix:mode,size,lastModifiedTime,ctime,ino", options);
    return stamp(
        (Integer) requireNonNull(read.get("mode")),
        (Long) requireNonNull(read.get("size")),
        ((FileTime) requireNonNull(read.get("lastModifiedTime"))).to(TimeUnit.NANOSECONDS),
        ((FileTime) requireNonNull(read.get("ctime"))).to(TimeUnit.NANOSECONDS),
        (Long) requireNonNull(read.get("ino")),
        followed);
  }

  private static Stamp stamp(
      int mode, long size, long modified, long changed, long inode, boolean followed) {
    int type = mode >> 12;
    return new Stamp(
        type == 8 ? Stamp.Kind.FILE : type == 4 ? Stamp.Kind.FOLDER : Stamp.Kind.SPECIAL,
        size,
        modified,
        changed,
        inode,
        (mode & 0b001_000_000) != 0,
        followed || type == 10);
  }
}
