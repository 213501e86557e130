package jbuild.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.function.Consumer;

/** Passes what a process prints on line by line. A very long line is passed on in parts. */
public class LineStream extends OutputStream {
  private static final int LONGEST_LINE = 1 << 16;

  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final Consumer<String> lines;

  /** A stream that gives each line, with its line break, to a consumer. */
  public LineStream(Consumer<String> lines) {
    this.lines = lines;
  }

  @Override
  public synchronized void write(int b) {
    line.write(b);
    if (b == '\n' || line.size() >= LONGEST_LINE) {
      endLine();
    }
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    for (int i = 0; i < length; i++) {
      write(bytes[offset + i]);
    }
  }

  /** The text since the last line was passed on. */
  public synchronized String unfinishedLine() {
    return line.toString(UTF_8);
  }

  /** Passes on the unfinished line, if there is one. */
  public synchronized void endLine() {
    String text = unfinishedLine();
    line.reset();
    if (!text.isEmpty()) {
      lines.accept(text);
    }
  }
}
