package jbuild.exec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sends what a job's own code prints through System.out and System.err to that job's output. */
public final class StdoutRedirect {
  private static final ThreadLocal<@Nullable OutputStream> TARGET = new ThreadLocal<>();

  private StdoutRedirect() {}

  /** Takes over both streams for this process. What belongs to no job goes to {@code rest}. */
  public static void divert(OutputStream rest) {
    TeeStream relay = new TeeStream(() -> List.of(Objects.requireNonNullElse(TARGET.get(), rest)));
    PrintStream stream = new PrintStream(relay, true, UTF_8);
    System.setOut(stream);
    System.setErr(stream);
  }

  /** Says where this thread's printing goes; null for no job's output. */
  public static void to(@Nullable OutputStream target) {
    TARGET.set(target);
  }
}
