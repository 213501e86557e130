package jbuild.process;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Supplier;

/** Copies each write to several streams, and flushes them at once. */
public final class TeeStream extends OutputStream {
  private final Supplier<List<OutputStream>> targets;

  /** Creates a stream that asks for its targets at each write, so that they may change. */
  public TeeStream(Supplier<List<OutputStream>> targets) {
    this.targets = targets;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (OutputStream target : targets.get()) {
      target.write(bytes, offset, length);
      target.flush();
    }
  }
}
