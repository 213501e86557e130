package jbuild.ownership;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import jbuild.action.JobInfo;
import jbuild.files.Names;
import jbuild.snapshot.Section;
import jbuild.snapshot.SnapshotWriter;
import jbuild.store.Store;
import jbuild.store.Table;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The stored table of the files and folders that jbuild has made, with the job that made each. It
 * is how jbuild tells its own outputs from the user's files. For any thread.
 */
public final class Ownership {
  private static final String EXTRAS = "owned/extras";
  private static final String UNFINISHED = "owned/unfinished";

  private final Store store;
  private final Table<OwnedFile> table;
  private final Set<String> buildFiles;

  /** By job, the names that it owns although its rule does not declare them. */
  private final Map<String, SortedSet<String>> extras = new HashMap<>();

  /**
   * The same index in the snapshot, and the jobs for which that has been added to {@link #extras}.
   */
  private Section savedExtras = Section.EMPTY;

  private final BitSet extrasLoaded = new BitSet();

  /**
   * Opens the table in a store.
   *
   * @param buildFiles the build files whose outputs count as this build's own
   */
  public Ownership(Store store, Set<String> buildFiles) {
    this.store = store;
    this.table = store.table("owned", OwnedFile.codec());
    this.buildFiles = buildFiles;
    reindex();
  }

  /** Rebuilds the index by job, after the store was read again. */
  public synchronized void reindex() {
    extras.clear();
    extrasLoaded.clear();
    savedExtras = store.snapshot().section(EXTRAS);
    for (String name : notInSnapshot()) {
      OwnedFile owned = table.get(name);
      if (owned != null) {
        index(name, owned);
      }
    }
  }

  /**
   * The names whose entries may not be as the snapshot has them. Without a snapshot, that is all.
   */
  public List<String> notInSnapshot() {
    return store.snapshot().isPresent() ? table.changedSinceSnapshot() : table.keys();
  }

  /** The entry that a name has in the snapshot. */
  public @Nullable OwnedFile inSnapshot(String name) {
    return table.inSnapshot(name);
  }

  private @Nullable SortedSet<String> extrasOf(String job) {
    int saved = savedExtras.find(job);
    if (saved >= 0 && !extrasLoaded.get(saved)) {
      extrasLoaded.set(saved);
      for (String name : savedExtras.read(saved).texts()) {
        if (!table.hasChangedSinceSnapshot(name)) {
          extras.computeIfAbsent(job, same -> new TreeSet<>()).add(name);
        }
      }
    }
    return extras.get(job);
  }

  /**
   * The entries that a job which was running has left, or the first release, and that may need
   * repair.
   */
  public SortedMap<String, OwnedFile> unfinished() {
    SortedMap<String, OwnedFile> found = new TreeMap<>();
    for (List<String> names :
        List.of(store.snapshot().section(UNFINISHED).keys(), notInSnapshot())) {
      for (String name : names) {
        OwnedFile owned = table.get(name);
        if (owned != null && owned.isUnfinished()) {
          found.put(name, owned);
        }
      }
    }
    return found;
  }

  /** Writes its indexes into a snapshot. */
  public synchronized void save(SnapshotWriter out) {
    savedExtras.keys().forEach(this::extrasOf);
    out.section(EXTRAS);
    extras.forEach((job, names) -> out.add(job, new Bytes.Out().texts(names)));
    out.section(UNFINISHED);
    unfinished().keySet().forEach(out::add);
  }

  /** The names that have an entry. */
  public List<String> names() {
    return table.keys();
  }

  /** The name's entry, whichever build file it came from. */
  public @Nullable OwnedFile get(String name) {
    return table.get(name);
  }

  /**
   * Returns a name's entry, or null if it has none or another build file made it. To this build,
   * another build file's output is a source.
   */
  public @Nullable OwnedFile ours(String name) {
    OwnedFile owned = table.get(name);
    return owned != null && buildFiles.contains(owned.origin().file()) ? owned : null;
  }

  /** The names that a job owns although its rule does not declare them, sorted. */
  public synchronized List<String> extras(String job) {
    SortedSet<String> names = extrasOf(job);
    return names == null ? List.of() : List.copyOf(names);
  }

  /** Sets a name's entry, or with null removes it. */
  public synchronized void set(String name, @Nullable OwnedFile owned) {
    OwnedFile old = table.get(name);
    SortedSet<String> siblings = old == null ? null : extrasOf(old.job());
    if (old != null && siblings != null && siblings.remove(name) && siblings.isEmpty()) {
      extras.remove(old.job());
    }
    if (owned == null) {
      table.remove(name);
    } else {
      table.put(name, owned);
      index(name, owned);
    }
  }

  private void index(String name, OwnedFile owned) {
    if (owned.role() != OwnedFile.Role.DECLARED
        && owned.role() != OwnedFile.Role.BACKUP
        && !owned.job().isEmpty()) {
      extras.computeIfAbsent(owned.job(), job -> new TreeSet<>()).add(name);
    }
  }

  /** A job's files: those among its declared outputs, and then those that it was found to make. */
  public List<String> filesOf(JobInfo job) {
    List<String> files = new ArrayList<>(job.outputs().size());
    for (String output : job.outputs()) {
      if (!Names.isFolder(output)) {
        files.add(output);
      }
    }
    for (String extra : extras(job.id())) {
      OwnedFile owned = get(extra);
      if (owned != null && owned.isFile() && owned.role() != OwnedFile.Role.DEPFILE) {
        files.add(extra);
      }
    }
    return files;
  }
}
