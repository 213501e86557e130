package jbuild.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import jbuild.session.ProjectCase;
import jbuild.session.TestProject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A cache gives another checkout the whole result that it would have made itself, or none. */
class WholeResultsTest extends ProjectCase {
  private static final String HEADER =
      "[rule.r]\nto = 'out'\n%s\nrun = 'cat \"$PWD/../common/v.h\" > out; echo \"out: $PWD/../common/v.h\" > deps'";

  private TestProject checkout(String name, String rules) {
    return new TestProject(scratch.resolve(name)).rules(rules);
  }

  private TestProject.Result build(TestProject checkout) {
    TestProject.Result result = checkout.settled().build("-c" + scratch.resolve("cache"));
    result.ran();
    return result;
  }

  @ParameterizedTest
  @ValueSource(strings = {"cp -a src out", "mkdir -p out/empty", "true"})
  void aFolderOutputComesBackWhole(String beforehand) {
    String rules =
        "[rule.r]\nfrom = 'src'\nto = 'out/'\nrun = 'cp -a src/. {{out}}; mkdir -p out/empty'";
    TestProject first = checkout("one", rules).write("src/d/a", "a");
    first.shell(beforehand);
    build(first);
    TestProject second = checkout("two", rules).write("src/d/a", "a");
    assertThat(build(second).restored()).hasSize(beforehand.equals("true") ? 1 : 0);
    assertThat(second.files("out")).isEqualTo(Map.of("out/d/a", "a"));
    assertThat(second.path("out/empty")).isDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"depfile = 'deps'", "trace = true"})
  void aCheckoutGetsTheHeaderThatLiesBesideIt(String how) {
    needs("strace");
    String rules = HEADER.formatted(how);
    build(checkout("a/one", rules).write("../common/v.h", "a"));
    assertThat(build(checkout("a/sibling", rules)).restored()).containsExactly("out");
    TestProject other = checkout("b/one", rules).write("../common/v.h", "b");
    build(other);
    assertThat(other.read("out")).isEqualTo("b");

    new TestProject(scratch).shell("cp -a a c; printf c > c/common/v.h");
    TestProject copy = new TestProject(scratch.resolve("c/one"));
    build(copy);
    assertThat(copy.read("out")).isEqualTo("c");
  }

  @Test
  void aPrivateFileIsNotCached() {
    String rules = "[rule.r]\nto = 'out'\nrun = 'echo secret > out; chmod 600 out'";
    build(checkout("one", rules));
    TestProject second = checkout("two", rules);
    build(second);
    assertThat(second.shell("ls -l out")).startsWith("-rw-------");
  }

  @Test
  void aCommandThatSpellsOutOneCheckoutsPathReadsThatCheckoutsFile() {
    needs("strace");
    String rules =
        "[rule.r]\nto = 'out'\ntrace = true\nrun = 'cat \""
            + scratch.toAbsolutePath()
            + "/one/data\" > out'";
    TestProject first = checkout("one", rules).write("data", "1");
    build(first);
    first.write("data", "2");
    TestProject second = checkout("two", rules).write("data", "1");
    build(second);
    assertThat(second.read("out")).isEqualTo("2");
  }
}
