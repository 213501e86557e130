package jbuild.track;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import org.jspecify.annotations.Nullable;

/**
 * Stamps a job's inputs before it reads them, to find out afterwards whether one changed meanwhile
 * or differed from the graph's value for it.
 */
public final class InputStamps {
  private final Disk disk;
  private final Map<String, FileState> before = new ConcurrentHashMap<>();

  /** The inputs that another job can make again. */
  private final Set<String> generated = ConcurrentHashMap.newKeySet();

  private final Ownership ownership;
  private volatile @Nullable String changed;

  public InputStamps(Disk disk, Ownership ownership) {
    this.disk = disk;
    this.ownership = ownership;
  }

  /** Stamps a file for which the graph has a value. */
  public void aboutToRead(String name, long value) {
    FileState state = disk.look(name);
    before.putIfAbsent(name, state);
    if (OwnedFile.isReproducible(ownership.get(name), state)) {
      generated.add(name);
    }
    if (state.value() != value && value != FileState.FOLDER) {
      changed = name;
    }
  }

  /** Whether a file has been stamped. */
  public boolean has(String name) {
    return before.containsKey(name);
  }

  /** A live view of the inputs, as they were when they were stamped. */
  public Map<String, FileState> before() {
    return Collections.unmodifiableMap(before);
  }

  /** Whether an input was, when it was stamped, one that a job can make again. */
  public boolean isGenerated(String name) {
    return generated.contains(name);
  }

  /** Notes an input that is known to have changed. */
  public void noteChanged(String name) {
    changed = name;
  }

  /**
   * Returns an input that may have been read in another state than the graph has, or null. Call
   * this once the reading is over.
   *
   * @param harmless tests whether a new stamp on unchanged content can be ignored
   */
  public @Nullable String disturbed(Predicate<Stamp> harmless) {
    for (Map.Entry<String, FileState> input : before.entrySet()) {
      FileState was = input.getValue();
      FileState is = disk.look(input.getKey());
      boolean touched = is.stamp().isFile() && !is.stamp().sameAs(was.stamp());
      if (is.value() != was.value() || (touched && !harmless.test(is.stamp()))) {
        return input.getKey();
      }
    }
    return changed;
  }

  /** The disk that the inputs are on. */
  public Disk disk() {
    return disk;
  }
}
