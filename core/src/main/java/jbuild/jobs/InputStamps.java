package jbuild.jobs;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Stamp;
import org.jspecify.annotations.Nullable;

/** Notices an input that is not, all the while that it is read, what the graph has for it. */
final class InputStamps {
  private final Disk disk;
  private final Map<String, FileState> before = new ConcurrentHashMap<>();
  private volatile @Nullable String changed;

  InputStamps(Disk disk) {
    this.disk = disk;
  }

  /** Stamps a file for which the graph has a value. */
  void aboutToRead(String name, long value) {
    FileState state = disk.look(name);
    before.putIfAbsent(name, state);
    if (state.value() != value && value != FileState.FOLDER) {
      changed = name;
    }
  }

  boolean has(String name) {
    return before.containsKey(name);
  }

  void noteChanged(String name) {
    changed = name;
  }

  /**
   * Once the reading is over: an input that may have been read in another state, if there is one.
   *
   * @param harmless says of an input's new stamp whether that alone is no cause for doubt
   */
  @Nullable String disturbed(Predicate<Stamp> harmless) {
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
}
