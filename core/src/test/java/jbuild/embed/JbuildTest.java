package jbuild.embed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import jbuild.api.BuildFile;
import jbuild.session.ProjectCase;
import org.junit.jupiter.api.Test;

class JbuildTest extends ProjectCase {
  private static BuildFile shouting(String suffix) {
    return rules ->
        rules
            .rule("loud")
            .from("*.txt")
            .to("out/*.txt")
            .run(
                job ->
                    job.write(
                        job.out(),
                        job.read(job.in()).toUpperCase(Locale.ROOT) + suffix + job.var("end", "")));
  }

  @Test
  void theSameRulesRunFromAProgramOfOnesOwn() {
    project.write("a.txt", "a").write("b.txt", "b");
    Jbuild jbuild = Jbuild.in(project.path("")).jobs(1).log(message -> {});
    assertThat(jbuild.build(shouting("!")).ran()).containsExactly("out/a.txt", "out/b.txt");
    assertThat(jbuild.build(shouting("!")).ran()).isEmpty();
    assertThat(jbuild.var("end", ".").build(shouting("?"), "out/a.txt").ran())
        .containsExactly("out/a.txt");
    assertThat(project.read("out/a.txt")).isEqualTo("A?.");

    Jbuild.Result unknown = jbuild.build(shouting("?"), "lout");
    assertThat(unknown.exitCode()).isEqualTo(2);
    assertThat(unknown.errors()).singleElement().asString().endsWith("Did you mean \"loud\"?");
  }
}
