package jbuild.jobserver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The tokens that jbuild has taken from the make above it. A small shell is told of each change,
 * and writes them back if jbuild is killed. It hears of a token only after that was taken, and
 * forgets it before it is returned, so none is ever returned twice. For any thread.
 */
final class HeldTokens implements Closeable {
  private static final String GUARD =
      "held=; while read -r line; do held=$line; done; printf \"$held\"";

  private final File pipe;
  private final RandomAccessFile writer;
  private final Deque<Byte> tokens = new ArrayDeque<>();
  private @Nullable OutputStream guard;

  HeldTokens(File pipe) throws IOException {
    this.pipe = pipe;
    this.writer = new RandomAccessFile(pipe, "rw");
  }

  synchronized void add(byte token) {
    tokens.push(token);
    tellGuard();
  }

  /** Writes one token back, as the very byte that was read. */
  synchronized void returnOne() throws IOException {
    byte token = tokens.pop();
    tellGuard();
    writer.write(token);
  }

  private void tellGuard() {
    StringBuilder line = new StringBuilder();
    tokens.forEach(token -> line.append('\\').append(Integer.toOctalString(token & 0xFF)));
    try {
      if (guard == null) {
        guard =
            new ProcessBuilder("sh", "-c", GUARD)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(pipe))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start()
                .getOutputStream();
      }
      guard.write(line.append('\n').toString().getBytes(UTF_8));
      guard.flush();
    } catch (IOException e) {
      // Ctrl-C ends the guard too. jbuild then returns the tokens by itself.
    }
  }

  /** Returns every token. */
  @Override
  public synchronized void close() throws IOException {
    try (writer) {
      while (!tokens.isEmpty()) {
        returnOne();
      }
    }
    try {
      if (guard != null) {
        guard.close();
      }
    } catch (IOException e) {
      // The guard has ended already.
    }
  }
}
