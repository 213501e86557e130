package jbuild.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;

/**
 * Collects a command's output to show to the user. Of a very long output it keeps only the first
 * and the last megabyte. Any thread may use it.
 */
public final class CapturedOutput extends OutputStream {
  private static final int HALF = 1 << 20;

  private static final int ENDING = 1024;

  private final Head head = new Head();
  private byte[] tail = new byte[0];
  private long beyondHead;

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    int toHead = Math.min(length, HALF - head.size());
    head.write(bytes, offset, toHead);
    if (toHead < length && tail.length == 0) {
      tail = new byte[HALF];
    }
    for (int done = toHead; done < length; ) {
      int at = (int) (beyondHead % HALF);
      int part = Math.min(length - done, HALF - at);
      System.arraycopy(bytes, offset + done, tail, at, part);
      done += part;
      beyondHead += part;
    }
  }

  /** Adds a message of jbuild's own, on a line by itself. */
  public synchronized void line(String text) {
    String sofar = outputTail();
    byte[] bytes =
        ((sofar.isEmpty() || sofar.endsWith("\n") ? "" : "\n") + text + "\n").getBytes(UTF_8);
    write(bytes, 0, bytes.length);
  }

  /** The last kilobyte or two of the output so far, which may begin within a character. */
  public synchronized String outputTail() {
    if (beyondHead < ENDING) {
      return head.outputTail() + new String(tail, 0, (int) beyondHead, UTF_8);
    }
    byte[] last = new byte[ENDING];
    for (int i = 0; i < ENDING; i++) {
      last[i] = tail[(int) ((beyondHead - ENDING + i) % HALF)];
    }
    return new String(last, UTF_8);
  }

  private static final class Head extends ByteArrayOutputStream {
    Head() {
      super(0);
    }

    String outputTail() {
      int length = Math.min(count, ENDING);
      return new String(buf, count - length, length, UTF_8);
    }
  }

  @Override
  public synchronized String toString() {
    if (beyondHead == 0) {
      return head.toString(UTF_8);
    }
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    all.writeBytes(head.toByteArray());
    int seam = beyondHead > HALF ? (int) (beyondHead % HALF) : (int) beyondHead;
    if (beyondHead > HALF) {
      all.writeBytes(
          ("\n[" + (beyondHead - HALF) + " bytes of output were cut]\n").getBytes(UTF_8));
      all.write(tail, seam, HALF - seam);
    }
    all.write(tail, 0, seam);
    return all.toString(UTF_8);
  }
}
