package jbuild.ownership;

import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * What jbuild knows of how an owned file came to be. It decides whether the file may be removed.
 *
 * @param source the user's file that the kind refers to, or an empty text
 * @param realFolder where the file's folder led when the file was made: empty if no link was on the
 *     way, and null in a row that was stored without this field
 */
public record Provenance(Kind kind, String source, @Nullable String realFolder) {
  /** Whether the file can be made again. A kind is stored as its letter. */
  public enum Kind {
    /** A job wrote it, and left its inputs as they were. */
    REPRODUCIBLE('r'),
    /** Either a job or the user wrote it: the job was killed, or the file was the user's before. */
    UNKNOWN('u'),
    /** A source changed while the job ran, most likely by the user's save. */
    SOURCE_CHANGED('c'),
    /** The command seems to have edited a source, whose old text may be here. */
    SOURCE_EDITED('e'),
    /** A source was removed or emptied while the job ran, by the command or by the user. */
    SOURCE_GONE('g'),
    /** The command removed a source, or moved a file of the user's here. */
    ONLY_COPY('o'),
    /** It counts among a job's files, but nothing shows that the job wrote it. */
    UNVERIFIED('v');

    private final char letter;

    Kind(char letter) {
      this.letter = letter;
    }

    /** Whether such a file must be left where it is, and not even removed with a backup. */
    public boolean stays() {
      return this == ONLY_COPY || this == UNVERIFIED;
    }
  }

  /** The provenance of an entry that stands for no file that a job made. */
  public static final Provenance NONE = new Provenance(Kind.UNKNOWN, "", "");

  private static final Provenance USUAL = new Provenance(Kind.REPRODUCIBLE, "", "");
  private static final Provenance UNPLACED = new Provenance(Kind.REPRODUCIBLE, "", null);

  /** Returns the provenance of a file that can be made again. Most files share one instance. */
  public static Provenance reproducible(@Nullable String realFolder) {
    return realFolder == null
        ? UNPLACED
        : realFolder.isEmpty() ? USUAL : new Provenance(Kind.REPRODUCIBLE, "", realFolder);
  }

  /** Returns this provenance with another {@code realFolder}. */
  public Provenance in(@Nullable String folder) {
    return kind == Kind.REPRODUCIBLE ? reproducible(folder) : new Provenance(kind, source, folder);
  }

  /** Whether the file's folder led to this place when the file was made. */
  public boolean wasIn(String folder) {
    return realFolder == null ? folder.isEmpty() : realFolder.equals(folder);
  }

  void write(Bytes.Out out) {
    out.number(kind.letter).text(source);
    if (realFolder != null) {
      out.text(realFolder);
    }
  }

  static Provenance read(Bytes.In in) {
    int letter = in.count();
    String source = in.text();
    Kind kind = Kind.UNKNOWN;
    for (Kind candidate : Kind.values()) {
      kind = candidate.letter == letter ? candidate : kind;
    }
    return new Provenance(kind, source, null).in(in.hasMore() ? in.text() : null);
  }
}
