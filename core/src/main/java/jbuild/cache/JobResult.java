package jbuild.cache;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The outputs that a job made and the text that it printed, as a cache or a cluster holds them. */
public record JobResult(List<Item> items, String printed) {
  /** What kind of file an item is; a {@code PROGRAM} is an executable one. Its letter is stored. */
  public enum Kind {
    FILE('f'),
    PROGRAM('x'),
    LINK('l'),
    FOLDER('d');

    final char letter;

    Kind(char letter) {
      this.letter = letter;
    }
  }

  /**
   * One file, link or folder.
   *
   * @param content the digest of a file or a program, and otherwise null
   * @param target a link's target, and otherwise the empty string
   */
  public record Item(String name, Kind kind, @Nullable Digest content, String target) {
    /** Creates the item for a regular file. */
    public static Item file(String name, Digest content, boolean executable) {
      return new Item(name, executable ? Kind.PROGRAM : Kind.FILE, content, "");
    }
  }
}
