package jbuild.strace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jbuild.session.ProjectCase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random scripts under tracing. After any edit the output must equal that of a fresh run, and a
 * second build must run nothing. The property scripts makes it longer.
 */
class TracedScriptPropertyTest extends ProjectCase {
  /**
   * F is a file, D a folder, and N a number. Each leaves the project as a second run would find it.
   */
  private static final List<String> STATEMENTS =
      List.of(
          "cat F",
          "cat < F",
          "test -e F && echo there",
          "test -s F && echo full",
          "wc -c < F",
          "ls D",
          "cat D/*",
          "(cd D && cat x)",
          "(cd D && cat ../a)",
          "(cd d/e && ls ..)",
          "readlink l",
          "readlink m",
          "ln -s F tN; cat tN; rm tN",
          "ln -s D tN; test -e tN/y && echo y; rm tN",
          "ln -L F tN; cat tN; rm tN",
          "mv F tN && { cat tN; mv tN F; }",
          "mv d tN && { cat tN/x; test -e tN/y && echo y; mv tN d; }",
          "cp F tN; cat tN; rm tN",
          "mkdir tN; cp F tN/f; mv tN uN; cat uN/f; rm -r uN",
          "chmod g+r F; cat F",
          "touch -c F; cat F",
          "cat F > side/N; cat side/N",
          "test -e side/c || echo default > side/c; cat side/c",
          "sed -i s/never/ever/ b; cat b",
          "cat gen/g",
          "test -s gen/g && echo generated",
          "cat gen/../gen/g");

  private static final List<String> FILES = List.of("a", "b", "c", "d/x", "d/y", "d/e/x");
  private Random random;

  static IntStream seeds() {
    return IntStream.range(Integer.getInteger("firstScript", 0), Integer.getInteger("scripts", 8));
  }

  private <T> T any(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private String spelt(String name) {
    return any(
        List.of(
            name,
            name,
            "./" + name,
            "side/../" + name,
            "\"$PWD\"/" + name,
            "\"../${PWD##*/}\"/" + name,
            "here/" + name));
  }

  private String statement(int number) {
    String statement = any(STATEMENTS);
    String file =
        statement.matches("(mv|ln -L) .*")
            ? any(FILES)
            : any(List.of(any(FILES), any(FILES), "l", "m/x"));
    return "{ "
        + statement
            .replace("N", "" + number)
            .replaceAll("\\bD\\b", Matcher.quoteReplacement(spelt(any(List.of("d", "d/e", "m")))))
            .replaceAll("\\bF\\b", Matcher.quoteReplacement(spelt(file)))
        + "; } 2>/dev/null || echo failed\n";
  }

  private String edit(int number) {
    return switch (random.nextInt(8)) {
      case 0 -> "rm -f " + any(FILES);
      case 1 -> ": > " + any(List.of(any(FILES), "source"));
      case 2 -> "ln -sfn " + any(FILES) + " l";
      case 3 -> "ln -sfn " + any(List.of("d", "d/e", "nowhere")) + " m";
      case 4 -> "echo " + number + " > " + any(List.of("side/c", "source", "d/new" + number));
      default -> "echo " + "x".repeat(number) + " > " + any(FILES);
    };
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void afterAnyEditTheOutputIsThatOfAFreshRun(int seed) {
    needs("strace");
    random = new Random(seed * 7919L);
    String script = IntStream.range(0, 4).mapToObj(this::statement).collect(Collectors.joining());
    project
        .rules(
            """
        default = 'r'
        [rule.g]
        from = 'source'
        to = 'gen/g'
        step = 'copy'
        [rule.r]
        to = 'out'
        trace = true
        run = 'sh script > {{out}}'
        """)
        .write("script", script);
    project.shell(
        "mkdir -p d/e side gen; for f in a b c d/x d/e/x source; do echo $f > $f; done; ln -s a l; ln -s d m; ln -s . here");
    StringBuilder story = new StringBuilder(script);
    for (int step = 1; step <= 8; step++) {
      String fresh =
          project.shell(
              "rm -rf ../fresh; cp -a . ../fresh; cd ../fresh; cp source gen/g; sh script");
      project.settled().build().ran();
      assertThat(project.read("out")).as("%s", story).isEqualTo(fresh);
      // A file whose times the job has set looks like one that was saved meanwhile, for one run.
      if (script.contains("touch")) {
        project.build().ran();
      }
      assertThat(project.build().ran()).as("%s", story).isEmpty();
      String edit = edit(step);
      story.append(edit).append('\n');
      project.shell(edit);
    }
  }
}
