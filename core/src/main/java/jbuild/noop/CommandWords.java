package jbuild.noop;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A command line as it was typed. A watcher is asked by these raw words, since parsing them takes
 * longer than finding that there is nothing to do.
 *
 * @param folder the process's own working folder
 */
public record CommandWords(String folder, List<String> words) {
  /**
   * Identifies this jar and this Java. It is taken at the start, since the jar may be replaced
   * while a watch runs.
   */
  private static final File JAR = new File(System.getProperty("java.class.path"));

  private static final long JAR_TIME = JAR.lastModified();
  private static final String PROGRAM =
      JAR + " " + JAR_TIME + " " + System.getProperty("java.runtime.version");

  /** Whether a file is the jar that this process was started from, as it was then. */
  static boolean isOwnJar(File jar) {
    return jar.equals(JAR) && jar.lastModified() == JAR_TIME;
  }

  /** Decodes a command line, or returns null if it comes from another jar or another Java. */
  static @Nullable CommandWords read(byte[] bytes) {
    Bytes.In in = new Bytes.In(bytes);
    in.text();
    String folder = in.text();
    List<String> words = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      words.add(in.text());
    }
    CommandWords call = new CommandWords(folder, words);
    return Arrays.equals(call.bytes(), bytes) ? call : null;
  }

  byte[] bytes() {
    Bytes.Out out = new Bytes.Out().text(PROGRAM).text(folder).number(words.size());
    for (String word : words) {
      out.text(word);
    }
    return out.toArray();
  }
}
