package jbuild.ownership;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jbuild.files.FileState;
import jbuild.model.Origin;
import jbuild.store.Codec;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the {@link Ownership} table: a file or a folder that jbuild made.
 *
 * @param job the id of the job that made it; empty for a folder that only holds outputs
 * @param certain whether {@code identity} is sure to be the job's work. It is not while the job
 *     runs, if it was killed, or if the user may have saved the file meanwhile.
 * @param identity a file's {@link FileState#identity}; for an open folder, when the job began
 */
public record OwnedFile(
    String job, Role role, Origin origin, boolean certain, long identity, Provenance provenance) {
  /** A role is stored as its position here. */
  private static final List<Role> STORED_ROLES =
      List.of(
          Role.DECLARED,
          Role.DEPFILE,
          Role.IN_FOLDER,
          Role.ANNOUNCED,
          Role.FOLDER,
          Role.OPEN_FOLDER,
          Role.REWRITTEN,
          Role.BACKUP);

  /** How a file or a folder relates to the job that owns it. */
  public enum Role {
    /** A file that {@code to} names. */
    DECLARED,
    /** A file that goes with its outputs but is none of them: a depfile, or a by-product. */
    DEPFILE,
    /** A file that it wrote into a folder output. */
    IN_FOLDER,
    /** A file that it declared while it ran. */
    ANNOUNCED,
    /** A folder that was not there before. Its name ends in a slash. */
    FOLDER,
    /**
     * A marker, kept while a job runs, for a folder output that it writes into or for the stem
     * under which it may leave by-products. The entry's name ends with the job's id.
     */
    OPEN_FOLDER,
    /**
     * A file of the user's in a folder output, which the job wrote again as it was. It counts among
     * the job's files, but is never removed.
     */
    REWRITTEN,
    /** A copy of a user's file, kept while a job runs. The entry's {@code job} names that file. */
    BACKUP
  }

  /** Returns this entry with another origin. */
  public OwnedFile under(Origin other) {
    return new OwnedFile(job, role, other, certain, identity, provenance);
  }

  /** Returns this entry with another provenance. */
  public OwnedFile with(Provenance other) {
    return new OwnedFile(job, role, origin, certain, identity, other);
  }

  /**
   * Whether it is uncertain, stands only while its job runs, or lacks the provenance that the first
   * release did not store.
   */
  boolean isUnfinished() {
    return !certain
        || role == Role.OPEN_FOLDER
        || role == Role.BACKUP
        || provenance.realFolder() == null;
  }

  /** Whether it is among the files of a folder output. */
  public boolean isInFolder() {
    return role == Role.IN_FOLDER || role == Role.REWRITTEN;
  }

  /** Whether the entry stands for a file. */
  public boolean isFile() {
    return role != Role.FOLDER && role != Role.OPEN_FOLDER && role != Role.BACKUP;
  }

  /**
   * Whether both are the same object, and not merely equal. Each claim makes a new entry, so this
   * shows whether a job has run in between.
   */
  @SuppressWarnings("ReferenceEquality")
  public boolean isSameEntry(@Nullable OwnedFile other) {
    return this == other;
  }

  static Codec<OwnedFile> codec() {
    Map<Origin, Origin> origins = new HashMap<>();
    return new Codec<>() {
      @Override
      public void write(OwnedFile owned, Bytes.Out out) {
        out.text(owned.job).number(STORED_ROLES.indexOf(owned.role)).number(owned.certain ? 1 : 0);
        owned.origin.write(out.hash(owned.identity));
        owned.provenance.write(out);
      }

      @Override
      public OwnedFile read(Bytes.In in) {
        String job = in.text();
        Role role = STORED_ROLES.get(in.count());
        boolean certain = in.count() == 1;
        long identity = in.hash();
        Origin origin = Origin.read(in);
        // Rows that the first release stored end here, and have no provenance.
        Provenance provenance =
            in.hasMore()
                ? Provenance.read(in)
                : certain && role != Role.REWRITTEN
                    ? Provenance.reproducible(null)
                    : Provenance.NONE.in(null);
        return new OwnedFile(
            job,
            role,
            origins.computeIfAbsent(origin, same -> same),
            certain,
            identity,
            provenance);
      }
    };
  }

  /** Whether an entry says that a job made this content, and can make it again. */
  public static boolean isReproducible(@Nullable OwnedFile owned, FileState state) {
    return owned != null
        && owned.provenance().kind() == Provenance.Kind.REPRODUCIBLE
        && owned.identity() == state.identity();
  }
}
