package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OwnershipTest extends ProjectCase {
  private static final String OTHER = "[rule.other]\nto = 'other'\nrun = 'touch other'\n";

  @Test
  void outputsGoWithTheirSourceOrTheirRule() {
    project.rules(PAGES + OTHER).write("src/d/a.md", "").write("src/b.md", "").build();
    project.delete("src/d").build();
    assertThat(project.path("out/d")).doesNotExist();
    project.rules(OTHER).build();
    assertThat(project.path("out")).doesNotExist();
  }

  @Test
  void whatAFailedJobLeftIsOwnedToo() {
    project.rules(PAGES.replace("{{out}}\"", "{{out}}; false\"")).write("src/a.md", "").build();
    project.delete("src/a.md").build();
    assertThat(project.path("out")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "# nothing\n", "[rule.pages]\nfrom = \"src", "[rule.pages]\n"})
  void aBuildFileThatIsEmptyOrHalfSavedPrunesNothing(String half) {
    project.rules(PAGES).write("src/a.md", "").build();
    assertThat(project.rules(half).build().roundResult()).isEqualTo(RoundResult.BAD_REQUEST);
    assertThat(project.rules(PAGES).build().ran()).isEmpty();
  }

  @Test
  void otherVariablesAndOtherBuildFilesPruneNothing() {
    project.rules("[vars]\nmode = 'debug'\n" + PAGES.replace("out/", "out/{{mode}}/") + OTHER);
    project.write("src/a.md", "").write("b.toml", "[rule.b]\nto = 'b'\nrun = 'touch b'").build();
    assertThat(project.build("mode=release").ran()).containsExactly("out/release/a.html");
    assertThat(project.build("-fb.toml").ran()).containsExactly("b");
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.build("mode=release").ran()).isEmpty();
    project.clean("mode=release");
    assertThat(project.files("out")).containsOnlyKeys("out/debug/a.html");
    project.clean();
    assertThat(project.files("")).containsOnlyKeys("jbuild.toml", "b.toml", "src/a.md", "b");
  }

  @Test
  void theUsersFilesSurvivePruningAndCleaning() {
    project.rules(PAGES).write("src/a.md", "").write("src/b.md", "").write("src/c.md", "").build();
    project.write("out/mine", "mine").write("out/a.html", "edited").write("out/b.html", "edited");
    assertThat(project.delete("src/a.md").build("out/c.html").warnings())
        .singleElement()
        .asString()
        .startsWith("out/a.html was changed");
    project.clean();
    assertThat(project.files("out")).containsOnlyKeys("out/mine", "out/a.html", "out/b.html");
  }

  @Test
  void cleaningATargetLeavesTheRest() {
    project.rules(PAGES + OTHER).write("src/a.md", "").build();
    project.clean("pages");
    assertThat(project.build().ran()).containsExactly("out/a.html");
  }

  @Test
  void aFileOfTheUsersIsKeptBeforeItIsOverwrittenUnlessTheResultIsTheSame() {
    project.rules(PAGES).write("src/a.md", "new").write("src/b.md", "same");
    project.write("out/a.html", "precious").write("out/b.html", "same");
    assertThat(project.build().warnings())
        .singleElement()
        .asString()
        .contains(".jbuild/replaced/out/a.html");
    assertThat(project.write("src/a.md", "newer").build().warnings()).isEmpty();
    assertThat(project.write("out/a.html", "edited").build().ran()).containsExactly("out/a.html");
    assertThat(project.files(".jbuild/replaced"))
        .isEqualTo(
            Map.of(
                ".jbuild/replaced/out/a.html",
                "precious",
                ".jbuild/replaced/out/a.html.1",
                "edited"));
  }

  @Test
  void aFileOfTheUsersComesBackIfTheJobMakesNothing() {
    project.rules("[rule.r]\nto = 'notes'\nrun = 'false'").write("notes", "precious").build();
    project.clean();
    assertThat(project.read("notes")).isEqualTo("precious");
  }

  @Test
  void aFolderJobOwnsJustWhatItWrote() {
    project.rules(
        PAGES
            + "[rule.assets]\nto = 'out/'\nrun = 'echo 1 > out/x; echo 1 > out/y'\n[rule.more]\nto = 'out/'\nrun = 'touch out/z'\n");
    project.write("src/a.md", "").write("out/mine", "mine").write("out/y", "precious");
    assertThat(project.build().ran()).hasSize(3);
    assertThat(project.files(".jbuild/replaced"))
        .isEqualTo(Map.of(".jbuild/replaced/out/y", "precious"));
    assertThat(project.delete("out/x").build().ran()).containsExactly("out/");
    project.rules(PAGES).build();
    assertThat(project.files("out")).containsOnlyKeys("out/a.html", "out/mine");
  }

  @Test
  void aFolderJobThatWritesAnotherJobsFileIsAnError() {
    project
        .rules(PAGES + "[rule.assets]\nto = 'out/'\nrun = 'echo x > out/a.html'")
        .write("src/a.md", "");
    assertThat(project.build("assets").errors(RoundResult.FAILED))
        .contains("two jobs make out/a.html", "assets", "pages");
  }

  @Test
  void aFileOfTheUsersThatAFolderJobOnlyTouchesStaysTheirs() {
    project.rules(
        "[rule.r]\nfrom = 'd/*.c'\nto = 'd/'\nrun = 'cat {{in}} > d/all; touch d/a.c d/touched; chmod -R g+r d'");
    project.write("d/a.c", "a").write("d/touched", "t").write("d/mine", "m").build();
    project.build("-B").ran();
    project.clean();
    assertThat(project.files("d")).isEqualTo(Map.of("d/a.c", "a", "d/touched", "t", "d/mine", "m"));
  }

  @Test
  void whatMayBeTheUsersEditDuringAFolderJobIsCopiedBeforeItGoes() {
    project
        .rules("[rule.r]\nto = 'd/'\nrun = 'printf edit >> d/mine'")
        .write("d/mine", "text ")
        .build();
    project.clean();
    assertThat(project.files(".jbuild/replaced")).containsValues("text ", "text edit");
  }

  @Test
  void anOutputWhoseRuleIsGoneButThatARuleNamesBecomesASource() {
    project.rules(PAGES).write("src/a.md", "a").build();
    project.rules("[rule.r]\nfrom = 'out/a.html'\nto = 'copy'\nstep = 'copy'").build().ran();
    project.clean();
    assertThat(project.read("out/a.html")).isEqualTo("a");
  }

  @Test
  void aCopiedFileMayTurnIntoAFolderAndBack() {
    project.rules("[rule.r]\nfrom = 'src'\nto = 'out/'\nstep = 'copy'").write("src/a", "").build();
    project.delete("src/a").write("src/a/b", "").build().ran();
    project.delete("src/a").write("src/a", "again").build().ran();
    assertThat(project.files("out")).isEqualTo(Map.of("out/a", "again"));
  }
}
