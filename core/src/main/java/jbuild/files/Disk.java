package jbuild.files;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import jbuild.snapshot.Section;
import jbuild.snapshot.Snapshot;
import jbuild.store.Store;
import jbuild.store.Table;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * The build's view of the file system: it reads stamps, hashes files and lists folders, and tells a
 * {@link DiskObserver} of each access. A file is hashed again only if its stamp cannot prove that
 * it is unchanged. Any thread may use it.
 */
public final class Disk {
  private static final int BUFFER = 64 * 1024;

  private final Names names;
  private final DiskObserver observer;
  private final Table<FileState> states;
  private final StampIndex index = new StampIndex();

  /** Creates a disk that remembers hashes in the store. */
  public Disk(Names names, Store store, DiskObserver observer) {
    this.names = names;
    this.observer = observer;
    this.states = store.cache("files", FileState.CODEC);
  }

  /** The mapping between this project's names and paths. */
  public Names names() {
    return names;
  }

  /** Reads the name's current stamp, following a link. */
  public Stamp stamp(String name) {
    return stamp(name, false);
  }

  /**
   * As {@link #stamp}, for a caller that is about to bring the plan and the graph up to date with
   * the name. What was seen of it before then no longer counts.
   */
  public Stamp catchUp(String name) {
    return stamp(name, true);
  }

  private Stamp stamp(String name, boolean reset) {
    Path path = names.path(name);
    observer.looking(name);
    Stamp own = Stamp.read(path, false);
    Stamp stamp = own;
    if (own.link()) {
      observer.following(name);
      stamp = Stamp.read(path, true);
    }
    observer.found(name, stamp);
    if (reset) {
      index.reset(name, own, stamp);
    } else {
      index.found(name, own, stamp);
    }
    return stamp;
  }

  /** All that was seen through this disk. */
  public StampIndex index() {
    return index;
  }

  /**
   * Tells the observer of all that a snapshot's build has seen, and then begins to compare that
   * with the disk.
   */
  public StampComparison compareWith(Snapshot snapshot) {
    Section folders = snapshot.section(SavedFolder.SECTION);
    for (int i = 0; observer != DiskObserver.NONE && i < folders.size(); i++) {
      if (!folders.key(i).equals(SavedFolder.NO_FOLDER)) {
        observer.recall(new SavedFolder(folders, i));
      }
    }
    return new StampComparison(names, folders, folder -> true);
  }

  /** The names in some folders that are not as in the snapshot which the index has gone on from. */
  public List<String> changedSinceSnapshot(Predicate<String> folders) {
    return new StampComparison(names, index.saved(), folders).await();
  }

  /** Drops the stored hashes of the files that are gone. */
  public void forgetMissingFiles() {
    Set<String> seen = index.files();
    for (String name : states.keys()) {
      if (!seen.contains(name) && !Stamp.of(names.path(name)).isFile()) {
        states.remove(name);
      }
    }
  }

  /**
   * Reads the current time from the file system's own clock, by writing a file. That clock lags
   * behind Java's, and no later change gets an earlier time than the one returned.
   */
  public long now() {
    Path probe = names.path(names.state() + "/clock");
    try {
      // Linux, from 6.13, gives a finer time to a file whose stamp was read since its last change.
      Files.write(probe, new byte[0]);
      Stamp.read(probe, false);
      Files.write(probe, new byte[0]);
      Stamp written = Stamp.read(probe, false);
      if (written.isFile()) {
        return written.changed();
      }
    } catch (IOException e) {
      // The state folder is gone or cannot be written. A time that is too early will do.
    }
    return Stamp.now() - Stamp.TICK;
  }

  /** Reads the name's current state, and hashes the file if need be. */
  public FileState look(String name) {
    return look(name, stamp(name));
  }

  /** As {@link #look(String)}, for a name whose stamp was just read. */
  public FileState look(String name, Stamp stamp) {
    FileState state = stamp.isFile() ? lookAtFile(name, stamp) : lookAtOther(name, stamp);
    return stamp.link()
        ? new FileState(
            stamp,
            state.value(),
            linkIdentity(name),
            state.settled(),
            state.since(),
            state.altered())
        : state;
  }

  /** How many bytes {@link #look} would have to read. */
  public long cost(String name, Stamp stamp) {
    FileState known = states.get(name);
    boolean vouched = known != null && known.settled() && known.stamp().sameAs(stamp);
    return vouched || !stamp.isFile() ? 0 : stamp.size();
  }

  /** The state of a regular file when it was last looked at, perhaps by an earlier process. */
  public @Nullable FileState lastSeen(String name) {
    return states.get(name);
  }

  private FileState lookAtFile(String name, Stamp stamp) {
    FileState known = states.get(name);
    boolean sameStamp = known != null && known.stamp().sameAs(stamp);
    if (known != null && sameStamp && known.settled()) {
      return known;
    }
    long now = Stamp.now();
    long value = hash(name, stamp);
    long since = known != null && sameStamp && known.value() == value ? known.since() : now;
    long altered = known != null && known.value() == value ? known.altered() : stamp.changed();
    FileState state = new FileState(stamp, value, value, stamp.changedBefore(now), since, altered);
    states.put(name, state);
    return state;
  }

  private FileState lookAtOther(String name, Stamp stamp) {
    if (states.get(name) != null) {
      states.remove(name);
    }
    long value =
        switch (stamp.kind()) {
          case FOLDER -> FileState.FOLDER;
          case SPECIAL -> FileState.SPECIAL;
          default -> FileState.ABSENT;
        };
    return new FileState(stamp, value, value, true, 0, 0);
  }

  private long hash(String name, Stamp stamp) {
    Hash hash = new Hash();
    byte[] buffer = new byte[(int) Math.min(BUFFER, stamp.size() + 256)];
    try (InputStream in = new FileInputStream(names.path(name).toFile())) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        hash.add(buffer, read);
      }
    } catch (IOException e) {
      // A program may be run but not read. Whoever does need the bytes will report the error.
      hash.add("unreadable").add(stamp.size()).add(stamp.modified());
    }
    return hash.add(stamp.executable() ? 1 : 0).value();
  }

  private long linkIdentity(String name) {

    try {
      return Hash.of(Files.readSymbolicLink(names.path(name)).toString(), -1);
    } catch (IOException e) {
      return FileState.ABSENT;
    }
  }

  /**
   * Turns a path that a program opened into a name. A ".." after a symbolic link leads to the
   * parent of the link's target, so the disk is consulted where that could matter.
   */
  public String resolve(String path) {
    int up = path.lastIndexOf("/../");
    if (up >= 0) {
      Path folder = names.root().resolve(path.substring(0, up + 3));
      try {
        if (!Files.exists(folder.normalize()) || !Files.isSameFile(folder, folder.normalize())) {
          return names.of(folder.toRealPath().resolve(path.substring(up + 4)));
        }
      } catch (IOException e) {
        // The folder is gone. The plainly normalised name will do to report the file as missing.
      }
    }
    return names.of(path);
  }

  /** The names in a folder, sorted. One that is gone or cannot be read has none. */
  public List<String> list(String folder) {
    observer.listing(folder);
    long fingerprint = SavedFolder.fingerprintOfListing(Stamp.of(names.path(folder)));
    List<String> entries = Collections.unmodifiableList(entries(names, folder));
    index.listed(folder, fingerprint, entries);
    return entries;
  }

  /** As {@link #list}, but without telling the observer. */
  public static List<String> entries(Names names, String folder) {
    String[] entries = names.path(folder).toFile().list();
    if (entries == null) {
      return List.of();
    }
    Arrays.sort(entries);
    String prefix = Names.prefix(folder);
    List<String> children = new ArrayList<>(entries.length);
    for (String entry : entries) {
      children.add(prefix + entry);
    }
    return children;
  }

  /**
   * Finds the files in and below a folder. It follows links, but never round a loop.
   *
   * @param enter which of the folders below to look into
   * @param wanted which files to report
   */
  public void walk(
      String top, Predicate<String> enter, Predicate<String> wanted, Consumer<String> found) {
    Deque<String> folders = new ArrayDeque<>(List.of(top));
    while (!folders.isEmpty()) {
      for (String name : list(folders.remove())) {
        boolean asFile = wanted.test(name);
        Stamp stamp = asFile || enter.test(name) ? stamp(name) : Stamp.ABSENT;
        if (asFile && (stamp.isFile() || (!stamp.present() && Names.isGarbled(name)))) {
          found.accept(name);
        } else if (stamp.isFolder() && enter.test(name) && !loops(name, stamp)) {
          folders.add(name);
        }
      }
    }
  }

  /**
   * Whether the name leads to a regular file, or is a {@linkplain Names#isGarbled garbled} name
   * that its folder lists.
   */
  public boolean isFile(String name) {
    Stamp stamp = stamp(name);
    String parent = Names.parent(name);
    return stamp.isFile()
        || (!stamp.present()
            && Names.isGarbled(name)
            && parent != null
            && list(parent).contains(name));
  }

  /**
   * Whether a folder is a link to one of its own ancestors, so that a walk into it would not end.
   */
  public boolean loops(String folder, Stamp stamp) {
    if (!stamp.link()) {
      return false;
    }
    try {
      Path target = names.path(folder).toRealPath();
      for (String above = Names.parent(folder); above != null; above = Names.parent(above)) {
        if (names.path(above).toRealPath().startsWith(target)) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      return true;
    }
  }
}
