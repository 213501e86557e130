package jbuild.execjob;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import jbuild.files.Disk;
import jbuild.graph.DirtyReason;
import jbuild.store.Table;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The files that the command wrote when it last succeeded, each as it left it. They are not
 * jbuild's own, but a command whose work is gone or changed must not be skipped. With them are the
 * files that it used and that a watch leaves out, such as those directly in /tmp.
 */
public record WrittenFiles(Disk disk, Table<byte[]> identities) {
  void replace(Collection<String> names) {
    List.copyOf(identities.all().keySet()).stream()
        .filter(name -> !names.contains(name))
        .forEach(identities::remove);
    names.forEach(name -> identities.put(name, identityOf(name)));
  }

  private byte[] identityOf(String name) {
    return new Bytes.Out().hash(disk.look(name).identity()).toArray();
  }

  /** How one of them differs from what the command left, or null if none does. */
  @Nullable DirtyReason difference() {
    for (Map.Entry<String, byte[]> file : new TreeMap<>(identities.all()).entrySet()) {
      String name = file.getKey();
      if (!Arrays.equals(file.getValue(), identityOf(name))) {
        return DirtyReason.because(
            name + (disk.stamp(name).present() ? " was changed from outside" : " is missing"));
      }
    }
    return null;
  }
}
