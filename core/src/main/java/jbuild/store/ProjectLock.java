package jbuild.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import jbuild.errors.IoErrors;
import org.jspecify.annotations.Nullable;

/**
 * A file lock that keeps other jbuild processes out of a state folder. The system releases it if
 * the process ends without closing it.
 */
public final class ProjectLock implements AutoCloseable {
  /**
   * The byte that is locked. It lies far beyond the process id in the file, because Windows would
   * keep other processes from reading a locked range.
   */
  private static final long POSITION = 1 << 20;

  private static final long RETRY_MILLIS = 20;

  private final Path path;
  private final RandomAccessFile file;
  private final @Nullable Object identity;
  private final @Nullable String killed;

  private ProjectLock(Path path, RandomAccessFile file) throws IOException {
    this.path = path;
    this.file = file;
    this.identity = StateFiles.identity(path);
    file.seek(0);
    this.killed = file.readLine();
    file.setLength(0);
    file.writeBytes(ProcessHandle.current().pid() + "\n");
  }

  /**
   * Creates the folder if need be, and locks it, waiting for as long as another process has it.
   *
   * @param whileWaiting is called on each retry with a description of the holder, and may throw to
   *     give up
   */
  public static ProjectLock acquire(Path folder, Consumer<String> whileWaiting) throws IOException {
    Files.createDirectories(folder);
    MarkerFile.ensure(folder.resolve(".gitignore"), "*\n");
    Path path = folder.resolve("lock");
    RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
    try {
      while (!tryLock(file)) {
        file.seek(0);
        String holder = file.readLine();
        if (holder != null) {
          whileWaiting.accept("jbuild process " + holder);
        }
        Thread.sleep(RETRY_MILLIS);
      }
      return new ProjectLock(path, file);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      file.close();
      throw new IOException("interrupted while waiting for " + path, e);
    } catch (IOException e) {
      file.close();
      throw IoErrors.at(path, e);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private static boolean tryLock(RandomAccessFile file) throws IOException {
    try {
      return file.getChannel().tryLock(POSITION, 1, false) != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /** The id of the process that held the lock before, if it ended without releasing it. */
  public @Nullable String killedHolder() {
    return killed;
  }

  /** Whether the lock file is still in place. It is not if the folder was removed or replaced. */
  public boolean holds() {
    try {
      return Objects.equals(identity, StateFiles.identity(path));
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    try (file) {
      file.setLength(0);
    }
  }
}
