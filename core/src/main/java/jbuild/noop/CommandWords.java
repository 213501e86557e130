package jbuild.noop;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jbuild.store.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * One command line, as it was typed. It is known by that, since reading it takes longer than
 * finding that there is nothing to do.
 *
 * @param folder the process's own working folder
 */
public record CommandWords(String folder, List<String> words) {
  /** Taken at the start, since the jar may be replaced while a watch runs. */
  private static final String PROGRAM = program();

  private static String program() {
    File jar = new File(System.getProperty("java.class.path"));
    return jar + " " + jar.lastModified() + " " + System.getProperty("java.runtime.version");
  }

  /** A call of this very program on this very Java, or null if it is another's. */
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
