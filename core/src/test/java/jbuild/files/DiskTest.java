package jbuild.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import jbuild.store.Store;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
  @Test
  void noLaterChangeIsStampedBeforeThePresent(@TempDir Path root) throws IOException {
    Files.createDirectory(root.resolve(Names.STATE));
    Disk disk = new Disk(new Names(root), new Store(), DiskObserver.NONE);
    for (int i = 0; i < 200; i++) {
      long before = Stamp.of(Files.writeString(root.resolve("before" + i), "")).changed();
      long present = disk.now();
      long after = Stamp.of(Files.writeString(root.resolve("after" + i), "")).changed();
      assertThat(present).isBetween(before, after);
    }
  }

  @Test
  void withoutAStateFolderThePresentIsATickEarly(@TempDir Path root) throws IOException {
    long before = Stamp.now();
    long present = new Disk(new Names(root), new Store(), DiskObserver.NONE).now();
    long after = Stamp.of(Files.writeString(root.resolve("after"), "")).changed();
    assertThat(present).isBetween(before - Stamp.TICK, after);
  }
}
