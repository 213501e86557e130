package jbuild.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;

/** Makes named pipes, which Java cannot do by itself. */
public final class NamedPipes {
  private NamedPipes() {}

  /** Makes a pipe that only its owner can use. */
  public static void create(Path path) throws IOException, InterruptedException {
    Process mkfifo =
        new ProcessBuilder("mkfifo", "-m", "600", path.toString())
            .redirectErrorStream(true)
            .start();
    String complaint = new String(mkfifo.getInputStream().readAllBytes(), UTF_8).strip();
    if (mkfifo.waitFor() != 0) {
      throw new IOException("a named pipe cannot be made: " + complaint);
    }
  }
}
