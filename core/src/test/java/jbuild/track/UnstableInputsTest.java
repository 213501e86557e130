package jbuild.track;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import jbuild.files.Disk;
import jbuild.files.DiskObserver;
import jbuild.files.Names;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.store.Store;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnstableInputsTest {
  private static final Key JOB = Keys.job("feed");

  @TempDir Path root;

  private UnstableInputs disturbedBy(String inputs) throws IOException {
    UnstableInputs unstable =
        new UnstableInputs(new Disk(new Names(root), new Store(), DiskObserver.NONE));
    for (String input : inputs.split("")) {
      Files.writeString(root.resolve(input), "text");
      unstable.note(JOB, input);
    }
    return unstable;
  }

  @ParameterizedTest
  @ValueSource(strings = {"aaaaa", "ababab"})
  void aJobThatKeepsChangingTheSameInputsIsStopped(String inputs) throws IOException {
    UnstableInputs unstable = disturbedBy(inputs);
    assertThatThrownBy(() -> unstable.checkSettles(JOB, "feed"))
        .hasMessageContaining("never settles");
  }

  @ParameterizedTest
  @ValueSource(strings = {"abcdefg", "aaaab"})
  void savesOfOneInputAfterAnotherAreNotBlamedOnTheJob(String inputs) throws IOException {
    UnstableInputs unstable = disturbedBy(inputs);
    assertThatCode(() -> unstable.checkSettles(JOB, "feed")).doesNotThrowAnyException();
  }

  @Test
  void anEditOfAnyOfThoseInputsLetsAStoppedJobRunAgain() throws IOException {
    UnstableInputs unstable = disturbedBy("ababab");
    Files.writeString(root.resolve("a"), "another text");
    assertThatCode(() -> unstable.checkSettles(JOB, "feed")).doesNotThrowAnyException();
  }
}
