package jbuild.watcher;

import static org.assertj.core.api.Assertions.assertThat;

import io.methvin.watchservice.FakeMacService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FolderEventsTest {
  private final EventQueue queue = new EventQueue();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final List<FakeMacService> services = new CopyOnWriteArrayList<>();
  private Path root;
  private Path source;
  private EventSources sources;

  @BeforeEach
  void writeProject(@TempDir Path scratch) throws IOException {
    root = scratch.toRealPath().resolve("project");
    source = Files.createFile(Files.createDirectories(root.resolve("src")).resolve("a.md"));
  }

  @AfterEach
  void close() throws IOException {
    sources.close();
    assertThat(warnings).isEmpty();
  }

  private void watchOn(String system) {
    sources =
        new EventSources(
            root,
            null,
            queue,
            warnings::add,
            (project, sink) ->
                FolderEvents.open(
                    system,
                    config -> {
                      services.add(new FakeMacService(config));
                      return mac();
                    },
                    project,
                    sink));
    sources.add(root);
    sources.add(source.getParent());
  }

  private FakeMacService mac() {
    return services.get(services.size() - 1);
  }

  private static ConditionFactory await() {
    return Awaitility.await().pollInterval(Duration.ofMillis(5)).atMost(Duration.ofSeconds(30));
  }

  private void awaitChange(Path path) {
    Set<Path> seen = new HashSet<>();
    await()
        .untilAsserted(
            () -> {
              seen.addAll(queue.take().paths());
              assertThat(seen).contains(path);
            });
  }

  @Test
  void macOsWatchesTheProjectAsOneTreeWithoutDelayOrHashing() throws IOException {
    watchOn("Mac OS X");
    assertThat(services).hasSize(1);
    assertThat(mac().trees).containsExactly(root);
    assertThat(mac().config.latency()).isLessThan(0.05);
    assertThat(mac().config.fileHasher()).isNull();
    assertThat(sources.flush()).isFalse();

    mac().notice(Files.writeString(source, "new"));
    awaitChange(source);
    mac().notice(Files.createDirectory(root.resolve("new")));
    awaitChange(root.resolve("new"));
  }

  @Test
  void macOsReportsTheDeletionOfAFileThatWasThereAtTheStart() throws IOException {
    watchOn("Mac OS X");
    Files.delete(source);
    mac().notice(source);
    awaitChange(source);
  }

  @Test
  void macOsHearsTheProbeThoughItLooksOnlyAfterTheEvent() throws Exception {
    Path probe =
        Files.createDirectory(root.resolve(".jbuild"))
            .resolve("probe-" + ProcessHandle.current().pid() + "-1");
    watchOn("Mac OS X");
    FutureTask<Boolean> turnedToPolling = new FutureTask<>(sources::probe);
    new Thread(turnedToPolling).start();
    await().until(() -> Files.exists(probe));
    mac().notice(probe);
    assertThat(turnedToPolling.get()).isFalse();
    assertThat(probe).doesNotExist();
  }

  @Test
  void macOsPollsAFolderOutsideTheProject() throws IOException {
    watchOn("Mac OS X");
    sources.add(root.getParent());
    awaitChange(Files.createFile(root.resolveSibling("common.h")));
    assertThat(services).singleElement().extracting(mac -> mac.trees).isEqualTo(List.of(root));
  }

  @Test
  void macOsWatchesAgainWhenTheProjectHasGoneAndComeBack() throws IOException {
    watchOn("Mac OS X");
    Path withoutSlot = Files.move(root, root.resolveSibling("aside"));
    mac().notice(root);
    await().until(() -> queue.take().lost());

    sources.add(Files.move(withoutSlot, root));
    assertThat(services).hasSize(2);
    mac().notice(Files.writeString(source, "new"));
    awaitChange(source);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void linuxWatchesJustTheFoldersThatAreAddedUnderTheirLatestNames() throws IOException {
    Files.createDirectory(root.resolve(".jbuild"));
    Path unused = Files.createDirectory(root.resolve("unused"));
    watchOn("Linux");
    Files.createFile(unused.resolve("b.md"));
    Files.delete(source);
    assertThat(sources.flush()).isTrue();
    assertThat(queue.take().paths()).containsExactly(source);

    Path renamed = Files.move(source.getParent(), root.resolve("renamed"));
    sources.add(renamed);
    awaitChange(Files.createFile(renamed.resolve("c.md")));
    assertThat(services).isEmpty();
  }
}
