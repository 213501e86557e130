package jbuild.rulejobs;

import static org.assertj.core.api.Assertions.assertThat;

import jbuild.session.ProjectCase;
import jbuild.session.RoundResult;
import jbuild.session.TestProject;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tasks with {@code from}, and with {@code each}. */
class TaskInputsTest extends ProjectCase {
  private static final String EACH =
      "[task.test]\nfrom = 'tests/*.sh'\neach = true\nrun = 'sh {{in}} {{1}}'\n";

  @BeforeEach
  void writeTests() {
    project.write("tests/a.sh", "echo $1").write("tests/b.sh", "echo $1");
  }

  @Test
  void aTaskGetsItsFilesAndRunsEachTime() {
    project.rules("[task.show]\nfrom = 'tests/*.sh'\nrun = 'echo {{in.name}}'");
    assertThat(project.build("show").output()).isEqualTo("a.sh b.sh\n");
    assertThat(project.build("show").ran()).containsExactly("show");
  }

  @Test
  void withOnceItRunsWhenItsFilesDiffer() {
    String task =
        "[task.show]\nfrom = ['tests/a.sh', 'tests/b.sh']\nonce = true\nrun = 'echo {{in}}'";
    project.rules(task).build("show").ran();
    assertThat(project.build("show").ran()).isEmpty();
    assertThat(project.rules(task.replace(", 'tests/b.sh'", "")).build("show").output())
        .isEqualTo("tests/a.sh\n");
  }

  @Test
  void eachFileHasAJobThatIsSkippedOnceItHasSucceeded() {
    project.rules(EACH + "[task.all]\nneeds = 'test'");
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.build("test").ran())
        .containsExactlyInAnyOrder("test:tests/a.sh", "test:tests/b.sh");
    assertThat(project.build("all").ran()).isEmpty();
    project.write("tests/b.sh", "exit 1").write("tests/c.sh", "echo $1").delete("tests/a.sh");
    TestProject.Result result = project.build("all", "-k");
    assertThat(result.failed()).containsExactly("test:tests/b.sh");
    assertThat(result.output()).isEqualTo("c\n");
    assertThat(project.build("test", "-k").failed()).containsExactly("test:tests/b.sh");
  }

  @Test
  void oneJobIsATarget() {
    project.rules(EACH);
    assertThat(project.build("test:./tests/b.sh").ran()).containsExactly("test:tests/b.sh");
    assertThat(project.build("test", "-n").wouldRun()).containsExactly("test:tests/a.sh");
    assertThat(project.build("test:tests/bb.sh").errors(RoundResult.BAD_REQUEST))
        .isEqualTo(
            "the from of task \"test\" does not have the file \"tests/bb.sh\". Did you mean \"test:tests/b.sh\"?");
  }

  @Test
  void fromMayNameAFileAFolderOrARule() {
    project
        .write("one.sh", "")
        .rules(
            "[rule.made]\nto = 'gen/'\nrun = 'touch gen/g.sh'\n[task.t]\nfrom = ['one.sh', 'tests', '!tests/a.sh', 'made']\neach = true\nrun = 'test -f {{in}}'");
    assertThat(project.build("t").ran())
        .containsExactlyInAnyOrder("gen/", "t:one.sh", "t:tests/b.sh", "t:gen/g.sh");
  }

  @Test
  void withTraceASaveRerunsJustTheJobsThatUsedTheFile() {
    needs("strace");
    project
        .rules(EACH + "trace = true")
        .write("lib.sh", "")
        .write("tests/b.sh", ". ./lib.sh")
        .settled()
        .build("test")
        .ran();
    assertThat(project.write("lib.sh", "true").settled().build("test").ran())
        .containsExactly("test:tests/b.sh");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          each = true¶run = 'x'                          | jbuild.toml:2:8: task "t" has each, but no from.
          each = true¶from = '*'                         | jbuild.toml:2:8: task "t" has each, so it needs a run
          each = true¶from = '*'¶run = 'x'¶depfile = 'd' | jbuild.toml:5:11: task "t" has many jobs, which would all write this one depfile. Name it after {{in}}.
          run = 'x {{in}}'                               | jbuild.toml:2:7: task "t" uses {{in}}, but has no from.
          from = '*'¶run = 'x {{out}}'                   | jbuild.toml:3:7: task "t" uses {{out}}, but a task has no to.
          from = '*'¶run = 'x {{1}}'                     | jbuild.toml:3:7: task "t" uses {{1}}, but only with each
          """)
  void aMistakeIsNamed(String keys, String message) {
    assertThat(
            project
                .rules("[task.t]\n" + keys.replace('¶', '\n'))
                .build("t")
                .errors(RoundResult.BAD_REQUEST))
        .startsWith(message);
  }
}
