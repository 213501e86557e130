package jbuild.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import jbuild.jvm.HeapLimits;

/**
 * Collects all that a command prints, for cases where the output is a result and so cannot be cut.
 * A write fails once the output passes {@link HeapLimits#TEXT}.
 */
public final class FullOutput extends OutputStream {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] more, int offset, int length) throws IOException {
    if (bytes.size() + length > HeapLimits.TEXT.most()) {
      throw new IOException("it printed " + HeapLimits.TEXT.passed("bytes"));
    }
    bytes.write(more, offset, length);
  }

  /** The output so far. */
  public byte[] bytes() {
    return bytes.toByteArray();
  }

  @Override
  public String toString() {
    return bytes.toString(UTF_8);
  }
}
