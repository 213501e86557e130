package jbuild.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Keeps other jbuild processes out of a state folder. It ends with the process at the latest. */
public final class ProjectLock implements AutoCloseable {
  /** The lock covers a byte beyond the text, which Windows would otherwise keep from readers. */
  private static final long POSITION = 1 << 20;

  private final RandomAccessFile file;

  private ProjectLock(RandomAccessFile file) {
    this.file = file;
  }

  /**
   * Creates the folder if need be, and locks it.
   *
   * @param beforeWaiting is told who holds the lock, if anyone does, and may throw instead
   */
  public static ProjectLock acquire(Path folder, Consumer<String> beforeWaiting)
      throws IOException {
    Files.createDirectories(folder);
    if (!Files.exists(folder.resolve(".gitignore"))) {
      Files.writeString(folder.resolve(".gitignore"), "*\n");
    }
    RandomAccessFile file = new RandomAccessFile(folder.resolve("lock").toFile(), "rw");
    try {
      if (file.getChannel().tryLock(POSITION, 1, false) == null) {
        String holder = file.readLine();
        beforeWaiting.accept(holder == null ? "another jbuild" : "jbuild process " + holder);
        file.getChannel().lock(POSITION, 1, false);
      }
      file.setLength(0);
      file.writeBytes(ProcessHandle.current().pid() + "\n");
      return new ProjectLock(file);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
