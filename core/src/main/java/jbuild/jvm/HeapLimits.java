package jbuild.jvm;

import java.util.Locale;

/** The limits on sizes. Each is a share of the heap, so that more memory lifts them all. */
public enum HeapLimits {
  /** The bytes of a jbuild.toml. */
  TOML(128),
  /** The bytes of a Java source, a Markdown file or a template. */
  SOURCE(64),
  /** The bytes of any other text, or of what is captured of a command. */
  TEXT(8),
  /** The bytes that one text with placeholders takes when it is filled in. */
  VALUE(4),
  /** The jobs of a project, with the questions to its oracles; or a Ninja file's edges. */
  JOBS(4096);

  /** What follows a message that one of these was passed. */
  public static final String CURE =
      "For more, give Java a larger heap, as with JBUILD_JAVA_OPTS=-Xmx"
          + (4 * megabytes() / 1024 + 1)
          + "g.";

  /** What to say when it is full, although no limit was passed. */
  public static final String EXHAUSTED =
      "jbuild has used all its " + megabytes() + " MB of memory. " + CURE;

  private final long most;

  HeapLimits(int bytesForEach) {
    most = Math.min(Runtime.getRuntime().maxMemory() / bytesForEach, Integer.MAX_VALUE / 2);
  }

  private static long megabytes() {
    return Runtime.getRuntime().maxMemory() >> 20;
  }

  /** How many there may be. */
  public long most() {
    return most;
  }

  /** Such as "more than 1,000 jobs, the most for this heap." and the cure. */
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
