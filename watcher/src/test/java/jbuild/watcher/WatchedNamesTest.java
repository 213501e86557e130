package jbuild.watcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.files.Names;
import jbuild.files.Stamp;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchedNamesTest {
  private final List<Path> watched = new ArrayList<>();
  private Path root;
  private Path outside;
  private WatchedNames names;

  @BeforeEach
  void makeFolders(@TempDir Path scratch) throws IOException {
    root = scratch.toRealPath().resolve("project");
    outside = Files.createDirectory(root.resolveSibling("outside"));
    Files.createDirectories(root.resolve("src/deep"));
    names = new WatchedNames(new Names(root), watched::add);
  }

  private Set<String> affectedBy(Path path) {
    Set<String> changed = new HashSet<>();
    names.addAffected(path, changed);
    return changed;
  }

  @Test
  void lookingAtAFileWatchesEachFolderAboveItOnceAndParentsFirst() {
    names.looking("src/a.md");
    names.looking("src/b.md");
    assertThat(watched)
        .doesNotHaveDuplicates()
        .endsWith(root.getParent(), root, root.resolve("src"));
  }

  @Test
  void anEventOnAFolderAffectsAllBelowItAndTheFolderIsThenWatchedAgain() {
    names.looking("src/deep/a.md");
    names.looking("other.md");
    assertThat(affectedBy(root.resolve("src")))
        .containsExactlyInAnyOrder("src", "src/deep", "src/deep/a.md");

    watched.clear();
    names.looking("src/deep/a.md");
    assertThat(watched).containsExactly(root.resolve("src"), root.resolve("src/deep"));
  }

  @Test
  void aNewFileInTheProjectCountsButAnEditorsScratchFileOnlyIfItIsUsed() {
    names.looking("src/used.md~");
    assertThat(affectedBy(root.resolve("src/new.md"))).containsExactly("src/new.md");
    assertThat(affectedBy(root.resolve("src/new.md~"))).isEmpty();
    assertThat(affectedBy(root.resolve("src/used.md~"))).containsExactly("src/used.md~");
  }

  @Test
  void outsideTheProjectANewFileCountsOnlyInAFolderThatWasListed() {
    names.looking(outside + "/used.h");
    assertThat(affectedBy(outside.resolve("new.h"))).isEmpty();
    assertThat(affectedBy(outside.resolve("used.h"))).containsExactly(outside + "/used.h");

    names.listing(outside.toString());
    assertThat(affectedBy(outside.resolve("new.h"))).containsExactly(outside + "/new.h");
  }

  @Test
  void aChangeAtTheEndOfAChainOfLinksAffectsEachLink() throws IOException {
    Path target = Files.createFile(outside.resolve("target"));
    Path middle = Files.createSymbolicLink(outside.resolve("middle"), target);
    Files.createSymbolicLink(root.resolve("link"), middle);
    names.looking("link");
    names.following("link");
    assertThat(affectedBy(target))
        .containsExactlyInAnyOrder(target.toString(), middle.toString(), "link");
  }

  @Test
  void aFileInALinkedFolderIsAffectedUnderBothItsNames() throws IOException {
    Files.createSymbolicLink(root.resolve("alias"), root.resolve("src"));
    names.looking("alias/a.md");
    names.looking("src/a.md");
    assertThat(affectedBy(root.resolve("src/a.md")))
        .containsExactlyInAnyOrder("alias/a.md", "src/a.md");
  }

  @Test
  void movingTheProjectAffectsAllOfIt() {
    names.looking("src/a.md");
    assertThat(affectedBy(root)).containsExactlyInAnyOrder(root.toString(), ".", "src", "src/a.md");
  }

  @Test
  void onlyFilesThatExistAreCounted() throws IOException {
    Path file = Files.createFile(root.resolve("a.md"));
    names.found("a.md", Stamp.of(file));
    names.found("src", Stamp.of(root.resolve("src")));
    assertThat(names.files()).isOne();

    Files.delete(file);
    names.found("a.md", Stamp.of(file));
    assertThat(names.files()).isZero();
  }
}
