package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakesTest extends ProjectCase {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [rule.a]¶to = 'x¶                                  | jbuild.toml:2:8: this is not valid TOML.
          [rules.a]                                          | jbuild.toml:1:1: the build file has the unknown key "rules". Did you mean "rule"?
          [rule.a]¶ned = 'x'¶neds = 'x'                      | jbuild.toml:2:1: rule "a" has the unknown key "ned". It takes: from, to,
          [rule.a]¶form = 'x'                                | jbuild.toml:2:1: rule "a" has the unknown key "form". Did you mean "from"?
          [rule.a]¶to = 3¶run = 'x'                          | jbuild.toml:2:6: "to" of rule "a" must be text in quotes, or a list
          [rule.a]¶run = 'x'                                 | jbuild.toml:1:1: rule "a" has no to.
          [rule.a]¶to = 'x'                                  | jbuild.toml:1:1: rule "a" has neither run nor step.
          [task.a]¶to = 'x'                                  | jbuild.toml:2:1: task "a" has the key "to", which only a rule has.
          [task.a]¶trace = true                              | jbuild.toml:1:1: task "a" has trace, which is for commands
          [rule.a]¶step = 'markdwon'                         | jbuild.toml:2:8: rule "a" has the unknown step "markdwon". Did you mean "markdown"?
          [rule.a]¶step = 'copy'¶template = 't'              | jbuild.toml:2:8: rule "a" has template or lists, which need
          [cache]¶limit = 5                                  | jbuild.toml:2:9: "limit" of [cache] must be a size such as
          [remote]¶url = 'host:1'                            | jbuild.toml:2:7: "url" of [remote] must be grpc://HOST:PORT
          [task.a]¶timeout = '30'                            | jbuild.toml:2:11: "timeout" of task "a" must be a time such as
          [pools]¶link = 1¶[task.a]¶pool = 'lnk'             | jbuild.toml:3:1: task "a" uses the pool "lnk", which is not in [pools]. Did you mean "link"?
          [vars]¶layout = ''¶[task.a]¶run   = '{{layuot}}'   | jbuild.toml:4:9: task "a" uses {{layuot}}, which is not defined. Did you mean {{layout}}?
          [vars]¶a = '{{b}}'¶b = '{{a}}'¶[task.t]            | jbuild.toml:2:5: variables are defined by one another: a -> b -> a.
          [rule.a]¶to = 'x'¶run = 'x {{out.stm}}'            | jbuild.toml:3:7: rule "a" uses {{out.stm}}, but a path has only
          [rule.a]¶to = 'x'¶needs = '{{out.rsp}}'¶run = 'x'  | jbuild.toml:3:9: rule "a" uses {{out.rsp}}, but .rsp can only end a placeholder in run.
          [rule.a]¶to = 'x'¶run = 'x {{2}}'                  | jbuild.toml:1:1: rule "a" uses {{2}}, but x has no wildcard match number 2
          [rule.a]¶from = '*.c'¶to = '**/*.o'¶run = 'x'      | jbuild.toml:2:8: rule "a" makes **/*.o, but *.c has no ** to fill that.
          [rule.a]¶to = 'x'¶run = 'x'¶[task.a]               | jbuild.toml:4:1: task "a" has the name of the rule "a" at jbuild.toml:1:1.
          [rule.a]¶from = '*.c'¶to = '*.o'¶depfile = 'd'¶run = 'x' | jbuild.toml:4:11: rule "a" has many jobs, which would all write this one depfile.
          [rule.a]¶to = 'jbuild.toml'¶run = 'x'              | jbuild.toml:2:6: rule "a" cannot make jbuild.toml.
          default = ['bild']¶[task.build]                    | jbuild.toml:1:12: "bild" is no rule, no task, and no file that a rule makes. Did you mean "build"?
          [rule.a]¶to = 'x'¶needs = 'b'¶run = 'x'¶[rule.b]¶from = 'x'¶to = 'y'¶run = 'y' | jbuild.toml:1:1: a cycle of dependencies: x -> y -> x.
          """)
  void aWrongBuildFileGetsThePlaceAndTheCause(String toml, String message) {
    assertThat(project.rules(toml.replace('¶', '\n')).build().errors(RoundResult.BAD_REQUEST))
        .startsWith(message);
  }

  @Test
  void anUnknownTargetOrVariableGetsTheNearestName() {
    project.rules("[vars]\nmode = 'a'\n" + PAGES).write("src/about.md", "");
    assertThat(project.build("paegs").errors(RoundResult.BAD_REQUEST))
        .endsWith("Did you mean \"pages\"?");
    assertThat(project.build("out/abuot.html").errors(RoundResult.BAD_REQUEST))
        .endsWith("Did you mean \"out/about.html\"?");
    assertThat(project.build("mod=b").errors(RoundResult.BAD_REQUEST))
        .endsWith("Did you mean \"mode\"?");
  }

  @Test
  void aMissingInputIsNamedOnceWithTheChainThatWantedIt() {
    project.rules(PAGES + "needs = 'layuot.html'\n[task.site]\nneeds = 'pages'");
    project.write("src/a.md", "").write("src/b.md", "").write("layout.html", "");
    assertThat(project.build("site", "-k").errors(RoundResult.FAILED))
        .matches(
            """
            jbuild.toml:1:1: layuot.html is missing, and no rule makes it. Did you mean "layout.html"\\?
              needed by out/[ab].html \\(rule "pages"\\)
              needed by task "site\"""");
  }

  @Test
  void aRuleThatMakesNoOutputFailsEvenIfAnOldOneIsThere() {
    project.rules("[rule.r]\nto = 'result.txt'\nrun = 'touch result.txt'").build();
    assertThat(
            project
                .edit("jbuild.toml", "touch result", "touch reslt")
                .build()
                .errors(RoundResult.FAILED))
        .isEqualTo(
            "it ran, but did not make result.txt. There is reslt.txt: should the command, or to, say that?");
  }

  @Test
  void rulesThatFeedOneAnotherForEverAreNamed() {
    project.rules(
        "[rule.a]\nfrom = 'd/*.a'\nto = 'd/*.a.b'\nstep = 'copy'\n[rule.b]\nfrom = 'd/*.b'\nto = 'd/*.b.a'\nstep = 'copy'");
    assertThat(project.write("d/x.a", "").build().errors(RoundResult.BAD_REQUEST))
        .contains("without end, starting from d/x.a: a, b.");
  }
}
