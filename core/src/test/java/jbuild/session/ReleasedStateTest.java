package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each version of the format stored must still open, whole. */
class ReleasedStateTest extends ProjectCase {
  @ParameterizedTest
  @ValueSource(strings = "1")
  void itRerunsNothingAndStillKnowsItsInputsAndItsOutputs(String format) throws IOException {
    Path released = Path.of("src/test/resources/released", format);
    for (Map.Entry<String, String> part : Map.of("project", "", "state", ".jbuild").entrySet()) {
      Path top = released.resolve(part.getKey());
      try (Stream<Path> files = Files.walk(top)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Path copy = project.path(part.getValue()).resolve(top.relativize(file));
          Files.createDirectories(copy.getParent());
          Files.write(copy, Files.readAllBytes(file));
        }
      }
    }
    TestProject.Result first = project.build();
    assertThat(first.ran()).isEmpty();
    assertThat(first.warnings()).isEmpty();
    assertThat(first.events().toString()).contains("noted");
    assertThat(project.write("header", "2").build().ran()).containsExactly("out/found");
    project.clean().ran();
    assertThat(project.path("out")).doesNotExist();
  }
}
