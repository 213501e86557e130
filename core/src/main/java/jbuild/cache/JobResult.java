package jbuild.cache;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a job made and printed. */
public record JobResult(List<Item> items, String printed) {
  /** What an item is. It is stored as its letter. */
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
   * One name.
   *
   * @param content that of a file or a program
   * @param target that of a link, or nothing
   */
  public record Item(String name, Kind kind, @Nullable Digest content, String target) {
    /** A regular file. */
    public static Item file(String name, Digest content, boolean executable) {
      return new Item(name, executable ? Kind.PROGRAM : Kind.FILE, content, "");
    }
  }
}
