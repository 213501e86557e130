package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedCacheTest extends SharingCase {
  private static final String DAV = "root store; dav_methods PUT; create_full_put_path on;";

  @ParameterizedTest
  @CsvSource({"c, folder", "java, folder", "markdown, http"})
  void aSecondCheckoutBuildsWithNoJobRun(String kind, String cache) throws Exception {
    needs("cc");
    int port = freePort();
    if (cache.equals("http")) {
      nginx(port, "", DAV);
    }
    String location =
        cache.equals("http")
            ? "http://127.0.0.1:" + port + "/team"
            : scratch.resolve("cache").toString();
    Folder first = example(kind);
    Folder second = example(kind);
    List<String> ran = build(first, Map.of(), "--cache", location).nextRound().ran();
    Jbuild.Round round = build(second, Map.of(), "--cache", location).nextRound();
    assertThat(round.ran()).isEmpty();
    assertThat(round.jobs("restored")).isNotEmpty().containsExactlyInAnyOrderElementsOf(ran);

    second.files("build").forEach((name, text) -> assertThat(text).isEqualTo(first.read(name)));
  }

  @Test
  void credentialsComeFromTheEnvironmentAndAReadOnlyCacheGetsNothing() throws Exception {
    int port = freePort();
    nginx(port, "", DAV + "auth_basic cache; auth_basic_user_file users;");
    project
        .rules(PAGES + "[cache]\nlocation = 'http://127.0.0.1:" + port + "'")
        .write("src/a.md", "");
    Map<String, String> right = Map.of("JBUILD_CACHE_USER", "me", "JBUILD_CACHE_PASSWORD", "hush");
    assertThat(build(project, Map.of("JBUILD_CACHE_TOKEN", "secret"), "-v").err())
        .contains("401")
        .doesNotContain("secret");
    assertThat(build(project.delete("out"), right, "--cache-read-only").nextRound().ran())
        .hasSize(1);
    assertThat(build(project.delete("out"), right).nextRound().ran()).hasSize(1);
    assertThat(
            build(project.delete("out"), right, "--cache-read-only").nextRound().jobs("restored"))
        .hasSize(1);
    assertThat(start("--cache", "http://me:hush@localhost/").exitsWith(2).err())
        .doesNotContain("hush");
  }

  @Test
  void aServerThatDiesInMidBuildCostsOneWarning() throws Exception {
    int port = freePort();
    assertSurvivesTheEndOf(nginx(port, "", DAV), "--cache", "http://127.0.0.1:" + port);
  }

  @Test
  @Tag("long")
  void aServerThatNeverAnswersIsGivenUp() throws Exception {
    try (ServerSocket mute = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
      project.rules(PAGES).write("src/a.md", "");
      assertThat(
              build(project, Map.of(), "--cache", "http://127.0.0.1:" + mute.getLocalPort()).err())
          .contains("does not answer in time");
    }
  }

  @Test
  void aRunWithoutTheFlagsLoadsNoneOfTheirCode() throws Exception {
    Path log = scratch.resolve("classes");
    build(
        project.rules(PAGES).write("src/a.md", ""),
        Map.of("JBUILD_JAVA_OPTS", "-Xlog:class+load:file=" + log));
    assertThat(Folder.text(log).lines())
        .anyMatch(line -> line.contains("jbuild.run.AttemptLoop"))
        .noneMatch(line -> line.matches(".* (jbuild\\.cache|jbuild\\.remote|io\\.grpc)\\..*"));
  }
}
