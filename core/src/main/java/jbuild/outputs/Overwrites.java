package jbuild.outputs;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import jbuild.files.AtomicFile;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.RealPaths;
import jbuild.files.Stamp;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Provenance;
import jbuild.plan.Job;
import org.jspecify.annotations.Nullable;

/**
 * The files that one run of a job may overwrite. Each is protected first, which copies it unless
 * there is proof that it is reproducible. When the run has ended, a copy is dropped if the file is
 * the same, put back if the user's file is gone, and otherwise kept. For any of the job's threads.
 */
public final class Overwrites {
  /**
   * The state of a file when it was protected, with its ownership entry and its backup if it has
   * them.
   */
  private record Found(FileState state, @Nullable OwnedFile entry, @Nullable Backup backup) {}

  private final OutputGuard guard;
  private final Disk disk;
  private final Job job;
  private final RealPaths before;
  private final RealPaths after;
  private final long began = Stamp.now();
  private final Map<String, Found> found = new HashMap<>();
  private final Set<String> allowed = new HashSet<>();
  private final Set<String> deleted = new HashSet<>();
  private final List<Backup> backups = new ArrayList<>();

  /**
   * The files that the job can reach but has not claimed. If one goes, someone else may have
   * removed it.
   */
  private final Set<String> bystanders = new HashSet<>();

  Overwrites(OutputGuard guard, Job job) {
    this.guard = guard;
    this.disk = guard.disk;
    this.job = job;
    this.before = new RealPaths(disk.names());
    this.after = new RealPaths(disk.names());
  }

  /** The real paths that names had before the job ran. */
  public RealPaths realPaths() {
    return before;
  }

  /**
   * Makes a file safe to overwrite, by backing it up unless it is reproducible. Call this before
   * its ownership entry is changed.
   */
  public synchronized void protect(String name, FileState state) throws IOException {
    if (found.containsKey(name) || !(state.stamp().isFile() || state.stamp().link())) {
      return;
    }
    OwnedFile entry = entryFor(name, state);
    Backup backup = null;
    if (!OwnedFile.isReproducible(entry, state)) {
      backup =
          backUp(
              name,
              state,
              entry == null ? null : entry.certain() ? entry.provenance() : Provenance.NONE);
    }
    found.put(name, new Found(state, entry, backup));
  }

  /** As {@link #protect}, for a file that is not the job's to remove, and so is never put back. */
  synchronized void protectBystander(String name, FileState state) throws IOException {
    if (!found.containsKey(name)) {
      bystanders.add(name);
      protect(name, state);
    }
  }

  /** Notes a file that needs no copy, because another build tool has recorded that it made it. */
  public synchronized void allow(String name, FileState state) {
    found.put(name, new Found(state, null, null));
    allowed.add(name);
  }

  /** Returns a name's ownership entry, or null if the file that is there now is the user's. */
  public @Nullable OwnedFile entryFor(String name, FileState state) {
    OwnedFile owned = guard.ownership.get(name);
    boolean users =
        owned == null
            || (owned.role() == OwnedFile.Role.REWRITTEN
                && owned.certain()
                && owned.provenance().kind() == Provenance.Kind.UNKNOWN)
            || (owned.certain() && owned.identity() != state.identity())
            || !owned.provenance().wasIn(before.folderOf(name));
    return users ? null : owned;
  }

  private Backup backUp(String name, FileState state, @Nullable Provenance doubt)
      throws IOException {
    Backup backup = guard.backups.of(name, state.identity(), doubt, job.resolvedRule().origin());
    backups.add(backup);
    return backup;
  }

  /** Whether a name has been protected. */
  public synchronized boolean covers(String name) {
    return found.containsKey(name);
  }

  /** Whether a file was the user's when it was protected. */
  synchronized boolean wasUsers(String name) {
    Found was = found.get(name);
    return was != null && was.backup != null && was.entry == null;
  }

  /** Whether a file that had to be copied still has the content of that copy. */
  public synchronized boolean isAsCopied(String name, FileState state) {
    Found was = found.get(name);
    return was != null && was.backup != null && was.state.identity() == state.identity();
  }

  /** Whether a file that needed no copy, but was not to be removed, still has its content. */
  public synchronized boolean isAsAllowed(String name, FileState state) {
    Found was = found.get(name);
    return was != null
        && was.state.identity() == state.identity()
        && (allowed.contains(name)
            || (was.entry != null && was.entry.role() == OwnedFile.Role.REWRITTEN));
  }

  /** Whether the old file was removed, so that what is there now cannot have been made from it. */
  synchronized boolean wasDeleted(String name) {
    return deleted.contains(name);
  }

  /** Whether the file under a protected name is known to be a new one, whatever its content. */
  public synchronized boolean isNewFile(String name, FileState state) {
    Found was = found.get(name);
    return was != null
        && !was.state.stamp().sameAs(state.stamp())
        && (was.state.stamp().inode() != state.stamp().inode()
            || (was.state.stamp().changedBefore(began) && guard.births.isNewerThan(name, began)));
  }

  /**
   * Returns the ownership entry that a file had when it was protected; null for one of the user's.
   */
  public synchronized @Nullable OwnedFile formerEntry(String name) {
    Found was = found.get(name);
    return was == null ? null : was.entry;
  }

  /** Whether a copy of the file goes back to its place if the job leaves nothing there. */
  public synchronized boolean comesBack(String name) {
    Found was = found.get(name);
    return was != null && was.backup != null && comesBack(was.backup);
  }

  private boolean comesBack(Backup backup) {
    return !bystanders.contains(backup.name())
        && (backup.doubt() == null || backup.doubt().kind().stays());
  }

  /** Removes an old file. If someone has saved it since it was protected, that is copied too. */
  public synchronized void delete(String name, FileState now) throws IOException {
    Found was = found.get(name);
    if ((now.stamp().isFile() || now.stamp().link())
        && (was == null || was.state.identity() != now.identity())) {
      found.put(name, new Found(now, null, backUp(name, now, null)));
    }
    deleted.add(name);
    Files.deleteIfExists(disk.names().path(name));
  }

  /** Removes a depfile or a response file that was protected before this run wrote it. */
  public void deleteScratchFile(String name) throws IOException {
    Files.deleteIfExists(disk.names().path(name));
  }

  /**
   * Removes a folder that stands where an output file belongs, and returns false unless it held
   * nothing but the empty folders of pruned outputs.
   */
  boolean deleteEmptyFolder(String name) {
    File folder = disk.names().path(name).toFile();
    for (String entry : Objects.requireNonNullElse(folder.list(), new String[0])) {
      String below = name + "/" + entry;
      Stamp stamp = disk.stamp(below);
      if (guard.ownership.get(below + "/") == null
          || !stamp.isFolder()
          || stamp.link()
          || !deleteEmptyFolder(below)) {
        return false;
      }
      guard.ownership.set(below + "/", null);
    }
    return folder.delete();
  }

  /** Replaces a file in one step. It must have been protected, unless this run wrote it. */
  public void replace(String name, AtomicFile.Content content) throws IOException {
    AtomicFile.replace(disk.names().path(name), content);
  }

  /**
   * Works out the provenance of a file that the job has left.
   *
   * @param ofRun the provenance that all the run's files share
   * @param input what kind of input is this very file under another name, if any is
   */
  public synchronized Provenance provenanceOf(
      String name, FileState state, Provenance ofRun, InputFile input) {
    Found was = found.get(name);
    boolean updatedInPlace = was != null && was.state.stamp().inode() == state.stamp().inode();
    boolean moved =
        switch (input) {
          case SOURCE ->
              guard.births.hasOneName(name) && ofRun.kind() == Provenance.Kind.REPRODUCIBLE;
          case GENERATED -> false;
          case NONE -> !updatedInPlace && guard.births.isOlderThan(name, began);
        };
    return (moved ? new Provenance(Provenance.Kind.ONLY_COPY, "", null) : ofRun)
        .in(after.folderOf(name));
  }

  /**
   * Which kind of input, if any, an output shares its inode with, through a hard link or a move.
   */
  public enum InputFile {
    NONE,
    SOURCE,
    GENERATED
  }

  /**
   * Drops, puts back or keeps each backup, once the job has ended.
   *
   * @param leftAlone tests whether the job succeeded without any change to a source's stamp
   */
  public synchronized void settle(Predicate<String> leftAlone) throws IOException {
    for (Backup backup : backups) {
      FileState now = disk.look(backup.name());
      Provenance doubt = backup.doubt();
      if (now.stamp().present() && now.identity() == backup.identity()) {
        guard.backups.drop(backup);
      } else if (!now.stamp().present() && comesBack(backup) && canPutBack(backup)) {
        guard.backups.putBack(backup);
      } else if (guard.watching
          && doubt != null
          && doubt.kind() == Provenance.Kind.SOURCE_CHANGED) {
        guard.addProvisional(job, backup);
      } else {
        guard.backups.keep(
            backup, job.rule() + (now.stamp().present() ? " has overwritten" : " has removed"));
      }
    }
    backups.clear();
    guard.dropProvisional(job, leftAlone);
  }

  /** Whether a backup's folder can be had again. The job may have put a file in its place. */
  private boolean canPutBack(Backup backup) {
    return Names.upwards(Names.parent(backup.name()))
        .map(disk::stamp)
        .noneMatch(stamp -> stamp.present() && !stamp.isFolder());
  }
}
