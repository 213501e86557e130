package jbuild.jvm;

import java.util.Locale;

/**
 * The limits on sizes, which give a clear error where jbuild would otherwise run out of memory.
 * Each is a fraction of the heap, so that more memory lifts them all.
 */
public enum HeapLimits {
  /** The bytes of a jbuild.toml. */
  TOML(128),
  /** The bytes of a Java source, a Markdown file or a template. */
  SOURCE(64),
  /** The bytes of any other text, or of a command's output that is captured in full. */
  TEXT(8),
  /** The bytes that one text with placeholders takes when it is filled in. */
  VALUE(4),
  /** The number of a project's jobs and oracle questions together, or of a Ninja file's edges. */
  JOBS(4096);

  /** The advice that ends a message about a limit: how to get a larger heap. */
  public static final String CURE =
      "For more, give Java a larger heap, as with JBUILD_JAVA_OPTS=-Xmx"
          + (4 * megabytes() / 1024 + 1)
          + "g.";

  /** The message for a heap that is full although no limit was passed. */
  public static final String EXHAUSTED =
      "jbuild has used all its " + megabytes() + " MB of memory. " + CURE;

  private final long most;

  HeapLimits(int bytesForEach) {
    most = Math.min(Runtime.getRuntime().maxMemory() / bytesForEach, Integer.MAX_VALUE / 2);
  }

  private static long megabytes() {
    return Runtime.getRuntime().maxMemory() >> 20;
  }

  /** The largest amount that is allowed. */
  public long most() {
    return most;
  }

  /**
   * Words the end of an error message, such as "more than 1,000 jobs, the most for this heap.",
   * followed by {@link #CURE}.
   */
  public String passed(String things) {
    return String.format(
        Locale.ROOT, "more than %,d %s, the most for this heap. %s", most, things, CURE);
  }

  /** Whether nine tenths of the heap are in use, even after the garbage is collected. */
  public static boolean isFull() {
    if (!seemsFull()) {
      return false;
    }
    System.gc();
    return seemsFull();
  }

  private static boolean seemsFull() {
    Runtime java = Runtime.getRuntime();
    return java.totalMemory() - java.freeMemory() > java.maxMemory() / 10 * 9;
  }
}
