package jbuild.strace;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a traced command did with one real path. */
public final class FileUse {
  /** Something that the command learnt about the path before it put anything of its own there. */
  public enum Observation {
    /** It opened the file to read, ran it, or gave it another name. */
    READ,
    /** It found that something is there. */
    FOUND,
    /** It found that nothing is there. */
    MISSED,
    /** It read the folder's entries, or tried to. */
    LISTED,
    /** It followed the link, or looked at the link itself. */
    LINK
  }

  final Set<Observation> observations = EnumSet.noneOf(Observation.class);
  boolean changed;
  boolean touched;
  int changes;

  /**
   * Whether all that is at the path now is the command's own work, so that reading it is no input.
   */
  boolean replaced;

  boolean createdExclusively;

  boolean madeFolder;
  boolean openedToCreate;

  /** The link's target, if the command has made the path a symbolic link. */
  @Nullable String linkTarget;

  @Nullable String movedFrom;
  @Nullable String spelling;
  boolean reachedUpwards;
  long finishedAt;

  FileUse() {}

  /** Whether the command made this observation of the path. */
  public boolean saw(Observation observation) {
    return observations.contains(observation);
  }

  /** Whether the command made any observation of the path. */
  public boolean sawAnything() {
    return !observations.isEmpty();
  }

  /** Whether the command opened the path to write, or created, renamed or removed it. */
  public boolean changed() {
    return changed;
  }

  /** A number that goes up with each call by which the command may have changed or touched it. */
  public int changes() {
    return changes;
  }

  /** Whether the command changed only metadata in some call: times, mode, owner or hard links. */
  public boolean touched() {
    return touched;
  }

  /** Whether the command created the path in a way that fails if something is already there. */
  public boolean createdExclusively() {
    return createdExclusively;
  }

  /**
   * Whether the command opened the file with O_CREAT before it had read it, as is done with a log.
   */
  public boolean openedToCreate() {
    return openedToCreate;
  }

  /** Whether the command created a folder here. */
  public boolean madeFolder() {
    return madeFolder;
  }

  /** The path from which the command moved a file here, if that file is older than the command. */
  public @Nullable String movedFrom() {
    return movedFrom;
  }

  /** A path through symbolic links by which the command reached this one, if there was any. */
  public @Nullable String spelling() {
    return spelling;
  }

  /** Whether the command reached this path by one that has ".." in it. */
  public boolean reachedUpwards() {
    return reachedUpwards;
  }

  /**
   * When the command renamed the finished file into place or read it back, in nanoseconds since
   * 1970; or 0 if it did neither.
   */
  public long finishedAt() {
    return finishedAt;
  }
}
