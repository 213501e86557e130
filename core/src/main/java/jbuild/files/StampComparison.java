package jbuild.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import jbuild.jvm.DaemonThreads;
import jbuild.snapshot.Section;

/**
 * Finds the names that are not as a snapshot says that a build saw them. It reads their stamps on
 * every processor, and lists only the folders whose own stamps differ.
 */
public final class StampComparison {
  /** A folder's entries, with the fingerprint of the stamp that it had just before. */
  record Relisted(String folder, long fingerprint, List<String> names) {}

  private final Names names;
  private final Predicate<String> chosen;
  final Section folders;
  private final AtomicInteger next = new AtomicInteger();
  private final List<CompletableFuture<Boolean>> helpers = new ArrayList<>();
  final Set<String> changed = ConcurrentHashMap.newKeySet();
  final Queue<Relisted> relisted = new ConcurrentLinkedQueue<>();

  /** Begins to compare the chosen folders, on all processors but one. */
  StampComparison(Names names, Section folders, Predicate<String> chosen) {
    this.chosen = chosen;
    this.names = names;
    this.folders = folders;
    for (int i = Math.min(folders.size() / 8, Runtime.getRuntime().availableProcessors() - 1);
        i > 0;
        i--) {
      helpers.add(
          CompletableFuture.supplyAsync(
              this::compareRest, task -> DaemonThreads.start("jbuild-stamps", task)));
    }
  }

  /** Helps with what is left, and returns the names that have changed, in order. */
  public List<String> await() {
    compareRest();
    helpers.forEach(CompletableFuture::join);
    return List.copyOf(new TreeSet<>(changed));
  }

  /** Stops comparing, since the result is not wanted. */
  public void cancel() {
    next.set(folders.size());
  }

  private boolean compareRest() {
    for (int folder = next.getAndIncrement();
        folder < folders.size();
        folder = next.getAndIncrement()) {
      if (chosen.test(folders.key(folder))) {
        compare(new SavedFolder(folders, folder));
      }
    }
    return true;
  }

  private void compare(SavedFolder folder) {
    boolean real = !folder.name().equals(SavedFolder.NO_FOLDER);
    Path base = names.path(real ? folder.name() : ".");
    List<SavedFolder.Entry> entries = folder.entries();
    for (SavedFolder.Entry entry : entries) {
      if (entry.is(SavedFolder.DOUBTFUL)
          || (entry.fingerprint() != SavedFolder.UNKNOWN
              && entry.fingerprint()
                  != fingerprintAt(real ? base.resolve(entry.last()) : names.path(entry.last())))) {
        changed.add(SavedFolder.nameIn(folder.name(), entry.last()));
      }
    }
    if (folder.wasListed()) {
      Stamp stamp = Stamp.of(base);
      if (stamp.fingerprint() != folder.listedFingerprint()) {
        relist(folder.name(), SavedFolder.fingerprintOfListing(stamp), entries);
      }
    }
  }

  private static long fingerprintAt(Path path) {
    Stamp own = Stamp.read(path, false);
    return SavedFolder.fingerprint(own, own.link() ? Stamp.read(path, true) : own);
  }

  private void relist(String folder, long fingerprint, List<SavedFolder.Entry> entries) {
    List<String> listing = Disk.entries(names, folder);
    Set<String> added = new HashSet<>(listing);
    for (SavedFolder.Entry entry : entries) {
      String name = SavedFolder.nameIn(folder, entry.last());
      if (entry.is(SavedFolder.LISTED) && !added.remove(name)) {
        changed.add(name);
      }
    }
    changed.addAll(added);
    relisted.add(new Relisted(folder, fingerprint, listing));
  }
}
