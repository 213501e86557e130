package jbuild.session;

import java.nio.file.Path;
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
public record Call(String folder, List<String> words) {
  void write(Bytes.Out out) {
    Path jar = Path.of(System.getProperty("java.class.path"));
    out.text(
        jar + " " + jar.toFile().lastModified() + " " + System.getProperty("java.runtime.version"));
    out.text(folder).number(words.size());
    for (String word : words) {
      out.text(word);
    }
  }

  /** A call of this very program on this very Java, or null if it is another's. */
  public static @Nullable Call read(byte[] bytes) {
    Bytes.In in = new Bytes.In(bytes);
    in.text();
    String folder = in.text();
    List<String> words = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      words.add(in.text());
    }
    Call call = new Call(folder, words);
    return Arrays.equals(call.bytes(), bytes) ? call : null;
  }

  byte[] bytes() {
    Bytes.Out out = new Bytes.Out();
    write(out);
    return out.toArray();
  }
}
