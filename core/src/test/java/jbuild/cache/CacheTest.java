package jbuild.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import jbuild.files.Stamp;
import jbuild.session.ProjectCase;
import jbuild.session.TestProject;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CacheTest extends ProjectCase {
  private static final String CACHE = "[cache]\nlocation = '../cache'\n";

  private List<Path> held(String kind) throws IOException {
    try (Stream<Path> all = Files.walk(scratch.resolve("cache").resolve(kind))) {
      return all.filter(Files::isRegularFile).toList();
    }
  }

  @Test
  void undoingAnEditRestoresTheOutputWithItsModeAndItsWarnings() {
    project.rules(
        CACHE
            + PAGES.replace(
                "cp {{in}} {{out}}", "echo careful; cp {{in}} {{out}}; chmod +x {{out}}"));
    project.write("src/a.md", "1").build().ran();
    project.write("src/a.md", "2").build().ran();
    TestProject.Result undone = project.write("src/a.md", "1").build();
    assertThat(undone.ran()).isEmpty();
    assertThat(undone.output()).isEqualTo("careful\n");
    assertThat(project.path("out/a.html")).isExecutable().hasContent("1");
    assertThat(project.build().output()).isEmpty();
    assertThat(project.build("-B").ran()).containsExactly("out/a.html");
  }

  @Test
  void eachSetOfInputsThatAJobFoundHasItsOwnResult() {
    project.rules(
        CACHE
            + "[rule.r]\nto = 'out'\ndepfile = 'out.d'\nrun = 'cat $(cat which) > out; echo out: which $(cat which) > out.d'");
    project.write("a", "A").write("b", "B").write("which", "a");
    // What a job turns out to have read counts only if it is surely older than the job.
    Awaitility.await().until(() -> Stamp.of(project.path("which")).changedBefore(Stamp.now()));
    project.build().ran();
    assertThat(project.write("which", "b").build().ran()).containsExactly("out");
    assertThat(project.write("which", "a").build().ran()).isEmpty();
    assertThat(project.read("out")).isEqualTo("A");
    assertThat(project.write("b", "unused").build().ran()).isEmpty();
    assertThat(project.write("a", "new").build().ran()).containsExactly("out");
  }

  @Test
  void aFolderComesBackWithItsLinksAndItsEmptyFolders() {
    project
        .rules(
            CACHE
                + "[rule.r]\nto = 'out/'\nrun = 'mkdir out/empty out/d; echo x > out/d/x; ln -s d/x out/link'")
        .build()
        .ran();
    assertThat(project.delete("out").delete(".jbuild").build().ran()).isEmpty();
    assertThat(project.path("out/link")).isSymbolicLink().hasContent("x");
    assertThat(project.path("out/empty")).isEmptyDirectory();
  }

  @Test
  void tasksAndRulesThatSaySoAreNeverCached() {
    project
        .rules(
            CACHE + PAGES + "cache = false\n[task.t]\nonce = true\nneeds = 'pages'\nrun = 'true'")
        .write("src/a.md", "")
        .build("t")
        .ran();
    assertThat(project.delete("out").delete(".jbuild").build("t").ran())
        .containsExactly("out/a.html", "t");
  }

  @Test
  void itHoldsToItsLimitByEvictingWhatWasUsedLongestAgo() throws IOException {
    project.rules(CACHE + "limit = '40KB'\n" + PAGES);
    for (String text : List.of("a", "b", "c", "a", "d")) {
      project.write("src/a.md", text.repeat(10_000)).build().ran();
    }
    assertThat(held("").stream().mapToLong(file -> file.toFile().length()).sum())
        .isLessThan(40_000);
    assertThat(project.write("src/a.md", "a".repeat(10_000)).build().ran()).isEmpty();
    assertThat(project.write("src/a.md", "b".repeat(10_000)).build().ran())
        .containsExactly("out/a.html");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ac", "cas"})
  void damageCostsOneWarningAndARunWhichMendsIt(String kind) throws IOException {
    project.rules(CACHE + PAGES).write("src/a.md", "a").write("src/b.md", "b").build().ran();
    for (Path file : held(kind)) {
      Files.writeString(file, "x");
    }
    TestProject.Result result = project.delete("out").build();
    assertThat(result.ran()).hasSize(2);
    assertThat(result.warnings()).hasSize(1);
    assertThat(project.files("out")).containsEntry("out/a.html", "a");
    assertThat(project.delete("out").build().ran()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"elsewhere", "out/../elsewhere", "out/up/elsewhere", "out/.git/config"})
  void aResultMayWriteOnlyTheJobsOwnOutputs(String name) throws IOException {
    project.rules(CACHE + "[rule.r]\nto = 'out/'\nrun = 'echo x > out/x'").build().ran();
    Path entry = held("ac").get(0);
    String key = entry.getFileName().toString();
    List<JobResult.Item> items =
        List.of(
            new JobResult.Item("out/up", JobResult.Kind.LINK, null, ".."),
            JobResult.Item.file(name, Digest.of("x\n".getBytes(UTF_8)), false));
    Files.write(
        entry,
        CachedResult.write(key, List.of(new CachedResult(List.of(), new JobResult(items, "")))));
    TestProject.Result result = project.delete("out").build();
    assertThat(result.warnings()).singleElement().asString().contains(name);
    assertThat(project.files("")).containsOnlyKeys("jbuild.toml", "out/x");
  }
}
