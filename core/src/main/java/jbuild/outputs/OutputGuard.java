package jbuild.outputs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.AtomicFile;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.RealPaths;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import jbuild.plan.Job;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a file may be removed or overwritten, and does it. That takes proof of three
 * things: a job wrote this very content, it did so at this real path, and it can do so again.
 * Without proof the file stays or a copy is kept, and the user is told. For any thread.
 */
public final class OutputGuard implements Removal {
  final Disk disk;
  final Ownership ownership;
  final BackupFolder backups;
  final BirthTimes births;
  final boolean watching;
  private final Listener listener;

  /**
   * By job, the backups that are needless if it was the user who changed a source during its run. A
   * later run decides that.
   */
  private final Map<String, List<Backup>> provisional = new LinkedHashMap<>();

  /**
   * A guard for a project's files.
   *
   * @param watching whether the user is expected to save files while jobs run
   */
  public OutputGuard(Disk disk, Ownership ownership, Listener listener, boolean watching) {
    this.disk = disk;
    this.ownership = ownership;
    this.listener = listener;
    this.watching = watching;

    this.backups = new BackupFolder(disk, ownership, listener);
    this.births = new BirthTimes(disk.names());
  }

  /** Returns the object through which one run of a job overwrites files. */
  public Overwrites begin(Job job) {
    return new Overwrites(this, job);
  }

  @Override
  public boolean removeFile(String name, OwnedFile owned) throws IOException {
    FileState state = disk.look(name);
    if (mayRemove(name, owned, state)) {
      if (!OwnedFile.isReproducible(owned, state)) {
        Provenance doubt = owned.certain() ? owned.provenance() : Provenance.NONE;
        backups.keep(
            backups.of(name, state.identity(), doubt, owned.origin()), "jbuild has removed");
      }
      Files.deleteIfExists(disk.names().path(name));
      listener.on(new Event.Removed(name, false));
    }
    ownership.set(name, null);
    return true;
  }

  /** Whether an owned file is there and may be removed. If it must stay, the user is told why. */
  public boolean mayRemove(String name, OwnedFile owned, FileState state) {
    boolean there =
        (state.stamp().isFile() || state.stamp().link())
            && owned.role() != OwnedFile.Role.REWRITTEN;
    String objection = there ? objection(name, owned, state) : null;
    if (objection != null) {
      listener.warn(name + objection + ", so it stays, and is now yours.");
    }
    return there && objection == null;
  }

  /** Why a file must stay where it is, as words that follow its name; null if it need not. */
  private @Nullable String objection(String name, OwnedFile owned, FileState state) {
    if (!isInPlace(name, owned)) {
      return " may not be the file that jbuild made: a link now leads its folder elsewhere";
    } else if (owned.certain() && owned.identity() != state.identity()) {
      return " was changed after jbuild made it";
    }
    return owned.provenance().kind().stays()
        ? " is a file that " + Backup.reason(owned.provenance())
        : null;
  }

  private boolean isInPlace(String name, OwnedFile owned) {
    return owned.provenance().wasIn(new RealPaths(disk.names()).folderOf(name));
  }

  @Override
  public boolean removeFolder(String folder) {
    OwnedFile owned = ownership.get(folder);
    if (owned == null) {
      return false;
    }
    Path path = disk.names().path(Names.bare(folder));
    boolean gone =
        !Files.isDirectory(path, NOFOLLOW_LINKS)
            || !isInPlace(folder, owned)
            || path.toFile().delete();
    if (gone) {
      ownership.set(folder, null);
    }
    return gone;
  }

  /** Removes the unfinished replacements that a kill has left in a folder. */
  public void removeTemporaryFiles(String folder) throws IOException {
    for (String name : Disk.entries(disk.names(), folder)) {
      if (AtomicFile.isTemporary(Names.last(name))) {
        Files.deleteIfExists(disk.names().path(name));
      }
    }
  }

  /** Settles the copies that were made for jobs which were running when jbuild was killed. */
  public void recoverBackups() throws IOException {
    for (Map.Entry<String, OwnedFile> entry : ownership.unfinished().entrySet()) {
      if (entry.getValue().role() == OwnedFile.Role.BACKUP) {
        backups.recover(entry.getKey(), entry.getValue());
      }
    }
  }

  synchronized void addProvisional(Job job, Backup backup) {
    provisional.computeIfAbsent(job.id(), id -> new ArrayList<>()).add(backup);
  }

  /** Drops a job's provisional backups if a whole run has now left their source alone. */
  synchronized void dropProvisional(Job job, Predicate<String> leftAlone) throws IOException {
    for (Iterator<Backup> all = provisional.getOrDefault(job.id(), List.of()).iterator();
        all.hasNext(); ) {
      Backup backup = all.next();
      if (leftAlone.test(requireNonNull(backup.doubt()).source())) {
        all.remove();
        backups.drop(backup);
      }
    }
  }

  /** Keeps the copies that no run has shown to be needless, and tells the user of them. */
  public synchronized void keepProvisional() {
    provisional.values().stream()
        .flatMap(List::stream)
        .forEach(backup -> backups.keep(backup, "a new run has replaced"));
    provisional.clear();
  }
}
