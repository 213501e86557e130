package jbuild.watcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import jbuild.jvm.Clock;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PollerTest {
  @TempDir private Path root;
  private final EventQueue queue = new EventQueue();
  private final Clock.Fake clock = new Clock.Fake(Instant.now());
  @AutoClose private final Poller poller = new Poller(queue, Duration.ofDays(1), clock);

  private Set<Path> poll() {
    poller.poll();
    return queue.take().paths();
  }

  private void watchLater(Path folder) {
    clock.advance(Duration.ofHours(1));
    poller.add(folder);
  }

  @Test
  void newEditedAndRemovedFilesAreReportedOnce() throws IOException {
    Files.writeString(root.resolve("same"), "1");
    Path edited = Files.writeString(root.resolve("edited"), "1");
    Path removed = Files.writeString(root.resolve("removed"), "1");
    watchLater(root);
    assertThat(poll()).isEmpty();

    Files.writeString(edited, "longer");
    Files.delete(removed);
    Path added = Files.writeString(root.resolve("added"), "1");
    assertThat(poll()).containsExactlyInAnyOrder(edited, removed, added);
    assertThat(poll()).isEmpty();
  }

  @Test
  void aFileIsReportedUntilItsStampIsOldEnoughToShowAnotherWrite() throws IOException {
    Path fresh = Files.writeString(root.resolve("fresh"), "1");
    poller.add(root);
    assertThat(poll()).containsExactly(fresh);

    clock.advance(Duration.ofHours(1));
    assertThat(poll()).containsExactly(fresh);
    assertThat(poll()).isEmpty();
  }

  @Test
  void aSubfolderIsReportedWhenItIsReplacedButNotWhenItsEntriesChange() throws IOException {
    Path sub = Files.createDirectory(root.resolve("sub"));
    watchLater(root);
    Files.createFile(sub.resolve("a"));
    assertThat(poll()).isEmpty();

    Path old = Files.move(sub, root.resolve("old"));
    Files.createDirectory(sub);
    assertThat(poll()).containsExactlyInAnyOrder(sub, old);
  }

  @Test
  void aRemovedFolderIsReportedAndThenNoLongerPolled() throws IOException {
    Path sub = Files.createDirectory(root.resolve("sub"));
    watchLater(sub);
    Files.delete(sub);
    assertThat(poll()).containsExactly(sub);

    Files.createFile(Files.createDirectory(sub).resolve("a"));
    assertThat(poll()).isEmpty();
  }
}
