package jbuild.ownership;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import jbuild.action.JobInfo;
import jbuild.files.Names;
import jbuild.store.Store;
import jbuild.store.Table;
import org.jspecify.annotations.Nullable;

/**
 * The stored table of the files and folders that jbuild has made, with the job that made each. It
 * is how jbuild tells its own outputs from the user's files. For any thread.
 */
public final class Ownership {
  private final Table<OwnedFile> table;
  private final Set<String> buildFiles;

  /** By job, the names that it owns although its rule does not declare them. */
  private final Map<String, SortedSet<String>> extras = new HashMap<>();

  /**
   * Opens the table in a store.
   *
   * @param buildFiles the build files whose outputs count as this build's own
   */
  public Ownership(Store store, Set<String> buildFiles) {
    this.table = store.table("owned", OwnedFile.codec());
    this.buildFiles = buildFiles;
    reindex();
  }

  /** Rebuilds the index by job, after the store was read again. */
  public synchronized void reindex() {
    extras.clear();
    table.all().forEach(this::index);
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

  /** A live view of every entry. */
  public Map<String, OwnedFile> all() {
    return table.all();
  }

  /** The names that a job owns although its rule does not declare them, sorted. */
  public synchronized List<String> extras(String job) {
    SortedSet<String> names = extras.get(job);
    return names == null ? List.of() : List.copyOf(names);
  }

  /** Sets a name's entry, or with null removes it. */
  public synchronized void set(String name, @Nullable OwnedFile owned) {
    OwnedFile old = table.get(name);
    SortedSet<String> siblings = old == null ? null : extras.get(old.job());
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
