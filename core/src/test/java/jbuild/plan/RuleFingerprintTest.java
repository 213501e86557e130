package jbuild.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import jbuild.session.ProjectCase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which keys rerun a job when they change, as docs/outputs.md lists them. */
class RuleFingerprintTest extends ProjectCase {
  private static final String RULE =
      "[pools]\np = 1\n[rule.r]\nto = 'out'\nrun = 'echo out: in | tee out.d > out'\n";

  private List<String> ranAfterAdding(String line) {
    project.write("in", "").rules(RULE).build().ran();
    return project.rules(RULE + line).build().ran();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "help = 'x'",
        "timeout = '1m'",
        "retries = 1",
        "pool = 'p'",
        "priority = 1",
        "cancel = false",
        "cache = false",
        "remote = false"
      })
  void aKeyThatOnlySchedulesOrShowsAJobRerunsNothing(String line) {
    assertThat(ranAfterAdding(line)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from = 'in'",
        "needs = 'in'",
        "after = 'in'",
        "depfile = 'out.d'",
        "env = { A = 'b' }",
        "env = ['A']",
        "cwd = '.'",
        "dotfiles = true"
      })
  void aKeyThatCanChangeTheResultRerunsTheJob(String line) {
    assertThat(ranAfterAdding(line)).containsExactly("out");
  }
}
