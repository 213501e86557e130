package jbuild.watcher;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import jbuild.files.DiskObserver;
import jbuild.files.Names;
import jbuild.files.SavedFolder;
import jbuild.files.Stamp;
import org.jspecify.annotations.Nullable;

/**
 * Keeps track of every name that the build has looked at, and has the folders that hold them
 * watched. File events carry real paths, so it also maps a path back to the names that it affects,
 * also through symbolic links. Safe for any thread.
 */
final class WatchedNames implements DiskObserver {
  private static final class Folder {
    final String name;
    final Set<String> entries = new HashSet<>();
    @Nullable Path real;
    boolean listed;

    /** What an earlier process saw here, until that has been added to the entries. */
    @Nullable SavedFolder saved;

    Folder(String name) {
      this.name = name;
    }

    /**
     * Whether an event counts even for an entry that the build has not looked at. It does within
     * the project, and in any folder that was listed.
     */
    boolean acceptsUnknownEntries() {
      return listed || !name.startsWith("/");
    }
  }

  private final Names names;
  private final Set<String> files = ConcurrentHashMap.newKeySet();
  private int filesNotLoaded;
  private final Consumer<Path> watch;
  private final Map<String, Folder> folders = new HashMap<>();
  private final Map<Path, List<Folder>> byRealPath = new HashMap<>();

  /** The names of symbolic links, by the absolute path of their target. */
  private final Map<String, Set<String>> links = new HashMap<>();

  WatchedNames(Names names, Consumer<Path> watch) {
    this.names = names;
    this.watch = watch;
  }

  @Override
  public synchronized void looking(String name) {
    String parent = Names.parent(name);
    if (parent != null) {
      entriesOf(folder(parent)).add(name);
    }
  }

  @Override
  public void found(String name, Stamp stamp) {
    if (stamp.isFile()) {
      files.add(name);
    } else {
      files.remove(name);
    }
  }

  @Override
  public synchronized void recall(SavedFolder saved) {
    Folder folder = folder(saved.name());
    folder.listed |= saved.wasListed();
    if (folder.saved != null) {
      filesNotLoaded -= folder.saved.files();
    }
    folder.saved = saved;
    filesNotLoaded += saved.files();
    if (!folder.entries.isEmpty()) {
      entriesOf(folder);
    }
    saved.links().forEach(this::following);
  }

  private Set<String> entriesOf(Folder folder) {
    SavedFolder saved = folder.saved;
    if (saved != null) {
      folder.saved = null;
      filesNotLoaded -= saved.files();
      saved.forEachName(
          (name, isFile) -> {
            if (folder.entries.add(name) && isFile) {
              files.add(name);
            }
          });
    }
    return folder.entries;
  }

  /** How many of the names are regular files. */
  synchronized int files() {
    return files.size() + filesNotLoaded;
  }

  @Override
  public synchronized void listing(String folder) {
    folder(folder).listed = true;
  }

  @Override
  public synchronized void following(String name) {
    try {
      Path link = names.path(name);
      Path target =
          requireNonNull(link.getParent())
              .toRealPath()
              .resolve(Files.readSymbolicLink(link))
              .normalize();
      String text = target.toString().replace(File.separatorChar, '/');
      if (links.computeIfAbsent(text, same -> new HashSet<>()).add(name)) {
        looking(text);
        if (Files.isSymbolicLink(target)) {
          following(text);
        }
      }
    } catch (IOException | InvalidPathException e) {
      // It is a link no more, and the event that says so is on its way.
    }
  }

  /**
   * Starts to track and watch a folder, if that is new. Its parent is watched first, so that an
   * event there tells when the folder is replaced and must be watched again.
   */
  private Folder folder(String name) {
    Folder folder = folders.get(name);
    if (folder != null) {
      return folder;
    }
    folder = new Folder(name);
    folders.put(name, folder);
    looking(name);
    Path path = names.path(name);
    if (name.equals(".")) {
      // The project's folder may itself be moved or removed, which only its parent can tell.
      String absolute = path.toString().replace(File.separatorChar, '/');
      links.computeIfAbsent(absolute, same -> new HashSet<>()).add(name);
      looking(absolute);
    }
    if (Files.isSymbolicLink(path)) {
      following(name);
    }
    try {
      if (Files.isDirectory(path)) {
        folder.real = path.toRealPath();
        byRealPath.computeIfAbsent(folder.real, real -> new ArrayList<>(1)).add(folder);
        watch.accept(folder.real);
      }
    } catch (IOException e) {
      // It went just now, and the event that says so is on its way.
    }
    return folder;
  }

  /**
   * Adds to {@code changed} the names that an event on a real path affects: its own, those below
   * it, and those that link to any of these. They are no longer tracked until the build looks at
   * them again.
   */
  synchronized void addAffected(Path path, Set<String> changed) {
    Deque<String> todo = new ArrayDeque<>();
    String entry = String.valueOf(path.getFileName());
    for (Folder folder : byRealPath.getOrDefault(path.getParent(), List.of())) {
      String name = Names.prefix(folder.name) + entry;
      if (entriesOf(folder).remove(name)
          || (folder.acceptsUnknownEntries()
              && (!Names.isNoise(entry) || name.equals(Names.STATE)))) {
        todo.add(name);
      }
    }
    for (String name = todo.poll(); name != null; name = todo.poll()) {
      changed.add(name);
      Set<String> linked = links.remove(name);
      todo.addAll(linked == null ? Set.of() : linked);
      Folder folder = folders.remove(name);
      if (folder != null) {
        todo.addAll(entriesOf(folder));
        byRealPath.computeIfPresent(
            folder.real, (real, all) -> all.remove(folder) && all.isEmpty() ? null : all);
      }
    }
  }

  /** Stops tracking a name that does not exist and that the build does not wait for. */
  synchronized void forget(String name) {
    Folder parent = folders.get(Names.parent(name));
    if (parent != null
        && parent.acceptsUnknownEntries()
        && !folders.containsKey(name)
        && !links.containsKey(name)) {
      entriesOf(parent).remove(name);
    }
  }

  /** Forgets everything, so that each folder is watched afresh when the build next looks at it. */
  synchronized void reset() {
    folders.clear();
    files.clear();
    filesNotLoaded = 0;
    byRealPath.clear();
    links.clear();
  }
}
