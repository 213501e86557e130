package jbuild.process;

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

  /**
   * Replaces both streams for the whole process. What a thread prints outside a job goes to {@code
   * rest}.
   */
  public static void divert(OutputStream rest) {
    TeeStream relay = new TeeStream(() -> List.of(Objects.requireNonNullElse(TARGET.get(), rest)));
    PrintStream stream = new PrintStream(relay, true, UTF_8);
    System.setOut(stream);
    System.setErr(stream);
  }

  /** Sets the stream that gets what the current thread prints, or clears it if given null. */
  public static void to(@Nullable OutputStream target) {
    TARGET.set(target);
  }
}
