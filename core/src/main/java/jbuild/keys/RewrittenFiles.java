package jbuild.keys;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.store.Codec;
import jbuild.store.Store;
import jbuild.store.Table;
import jbuild.text.Bytes;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * The files that traced jobs both read and write, such as git's index or a tool's cache. Each has a
 * version, which changes only when someone else changes the file. So an edit reruns those jobs, but
 * they set off neither themselves nor one another. For the engine's thread.
 */
public final class RewrittenFiles {
  /**
   * A file's version, and the identity that it was last known to have.
   *
   * @param created whether a job created it, and only jobs have changed it since
   */
  private record Entry(long version, long identity, boolean created) {}

  private static final Entry NO_FILE = new Entry(FileState.ABSENT, FileState.ABSENT, false);
  private static final Codec<Entry> CODEC =
      new Codec<>() {
        @Override
        public void write(Entry entry, Bytes.Out out) {
          out.hash(entry.version).hash(entry.identity).number(entry.created ? 1 : 0);
        }

        @Override
        public Entry read(Bytes.In in) {
          return new Entry(in.hash(), in.hash(), in.count() == 1);
        }
      };

  private final Table<Entry> table;
  private final Disk disk;
  private final Engine engine;

  /** For each running job, a test of whether it may be rewriting a given file. */
  private final Map<Key, Predicate<String>> running = new HashMap<>();

  /** The files that were found changed while a job that may have done it was running. */
  private final Set<String> undecided = new HashSet<>();

  /** Opens the store's table of such files. */
  public RewrittenFiles(Store store, Disk disk, Engine engine) {
    this.table = store.table("rewritten", CODEC);
    this.disk = disk;
    this.engine = engine;
  }

  /** A file's version, which moves on if someone other than a job has changed the file. */
  public long version(String name) {
    Entry entry = Objects.requireNonNullElse(table.get(name), NO_FILE);
    long identity = disk.look(name).identity();
    if (identity == entry.identity) {
      return entry.version;
    } else if (running.values().stream().anyMatch(mayWrite -> mayWrite.test(name))) {
      undecided.add(name);
      return entry.version;
    }
    long version = new Hash().add(entry.version).add(identity).value();
    table.put(name, new Entry(version, identity, false));
    return version;
  }

  /**
   * Notes that a job is about to run. Edits are noticed first, since the run will cover them up.
   *
   * @return the sizes of those of its files that only jobs have changed since its last run
   */
  public Map<String, Long> begin(Key job, @Nullable RunRecord last) {
    Set<String> own = new HashSet<>();
    Map<String, Long> leftByJobs = new HashMap<>();
    for (RunRecord.Dependency used :
        last == null ? List.<RunRecord.Dependency>of() : last.dependencies()) {
      String name = used.key().name();
      if (used.key().kind() == Keys.REWRITTEN && own.add(name)) {
        long version = version(name);
        if (version == used.seen()) {
          leftByJobs.put(name, disk.stamp(name).size());
        }
        invalidateIfNot(name, version);
      }
    }
    running.put(job, last == null || last.began() == 0 ? name -> true : own::contains);
    return leftByJobs;
  }

  /** The files whose versions may not be those in the snapshot. */
  public List<String> changedSinceSnapshot() {
    return table.changedSinceSnapshot();
  }

  /** Whether a traced job has created a file, so that it is none of the user's. For any thread. */
  public boolean wasCreated(String name) {
    return Objects.requireNonNullElse(table.get(name), NO_FILE).created;
  }

  /**
   * Notes that a job has created a file, and returns whether the file was unknown. For any thread.
   */
  public boolean noteCreated(String name) {
    boolean news = table.get(name) == null;
    if (news) {
      table.put(name, new Entry(FileState.ABSENT, FileState.ABSENT, true));
    }
    return news;
  }

  /** Forgets a file that a job created and that is gone, or a folder's mark. For any thread. */
  public void forgetCreated(String name) {
    if (wasCreated(name)) {
      table.remove(name);
    }
  }

  /** Notes that a job has ended, and that these files are as it left them. */
  public void end(Key job, Collection<String> rewritten) {
    running.remove(job);
    for (String name : rewritten) {
      Entry old = Objects.requireNonNullElse(table.get(name), NO_FILE);
      long identity = disk.look(name).identity();
      if (identity != old.identity) {
        table.put(
            name,
            new Entry(
                old.version == FileState.ABSENT ? identity : old.version, identity, old.created));
        undecided.add(name);
      }
    }
    List<String> names = List.copyOf(undecided);
    undecided.clear();
    names.forEach(name -> invalidateIfNot(name, version(name)));
  }

  private void invalidateIfNot(String name, long version) {
    if (engine.value(Keys.rewritten(name)).orElse(version + 1) != version) {
      engine.invalidate(Keys.rewritten(name));
    }
  }
}
