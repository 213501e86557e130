package jbuild.tracing;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a traced command did with one real path. */
public final class FileUse {
  /** Something that it learnt of the path before it had put anything of its own there. */
  public enum Observation {
    /** It opened the file to read, ran it, or gave it another name. */
    READ,
    /** It found that something is there. */
    FOUND,
    MISSED,
    /** It read the folder's entries, or tried to. */
    LISTED,
    /** It followed the link, or looked at the link itself. */
    LINK
  }

  final Set<Observation> observations = EnumSet.noneOf(Observation.class);
  boolean changed;
  boolean touched;

  /** All that is under the path now is the command's own work, so a look at it tells nothing. */
  boolean replaced;

  /** It made the path in a way that fails if something is there. */
  boolean createdExclusively;

  boolean madeFolder;
  boolean openedToCreate;

  /** Where the path points, if the command has made it a link. */
  @Nullable String linkTarget;

  @Nullable String movedFrom;
  @Nullable String spelling;
  boolean reachedUpwards;
  long finishedAt;

  FileUse() {}

  /** Whether it learnt this of the path. */
  public boolean saw(Observation observation) {
    return observations.contains(observation);
  }

  /** Whether it learnt anything of the path. */
  public boolean sawAnything() {
    return !observations.isEmpty();
  }

  /** Whether it opened the path to write, or created, renamed or removed it. */
  public boolean changed() {
    return changed;
  }

  /** Whether it changed the file's times, its mode or its number of names, which is no write. */
  public boolean touched() {
    return touched;
  }

  /** Whether it could make the path only because nothing was there. */
  public boolean createdExclusively() {
    return createdExclusively;
  }

  /** Whether it was ready to create the file before it had read it, as it is with a log. */
  public boolean openedToCreate() {
    return openedToCreate;
  }

  /** Whether it created a folder here. */
  public boolean madeFolder() {
    return madeFolder;
  }

  /** The earlier path of what is here now, if that is older than the command. */
  public @Nullable String movedFrom() {
    return movedFrom;
  }

  /** Another path by which it came here, through links. */
  public @Nullable String spelling() {
    return spelling;
  }

  /** Whether it came here by a path that has ".." in it. */
  public boolean reachedUpwards() {
    return reachedUpwards;
  }

  /** When it renamed the finished file into place or read it back, in nanoseconds; else 0. */
  public long finishedAt() {
    return finishedAt;
  }
}
