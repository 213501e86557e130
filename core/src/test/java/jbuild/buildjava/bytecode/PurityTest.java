package jbuild.buildjava.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PurityTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      true  | for (String n : List.of("a")) r.task(n + 1).run(job -> System.exit(io()));  |
      true  | r.task("a").run(new Act());                            | record Act() implements Rule.Action { public void run(Job j) { io(); } }
      false | io();                                                  |
      false | List.of(1).forEach(n -> io());                         |
      false | r.rule("a").matching(name -> io() > 0);                |
      false | r.task("a").run(job -> job.need("" + Held.N));         | static class Held { static final int N = io(); }
      false | Base b = new Sub(); b.go();                            | static class Base { void go() {} } static class Sub extends Base { void go() { io(); } }
      false | new TreeSet<String>(new By());                         | static class By implements Comparator<String> { public int compare(String a, String b) { return io(); } }
      false | new Own().start();                                     | static class Own extends Thread {}
      false | Rule.Action a = job -> io(); try { a.run(null); } catch (Exception e) {} |
      false | Mine m = job -> io(); try { m.run(null); } catch (Exception e) {}        | interface Mine extends Rule.Action {}
      false | Math.random();                                         |
      """)
  void declarationsArePureUnlessTheyCanReachTheWorld(boolean pure, String define, String members)
      throws IOException {
    String source =
        "import java.util.*; import jbuild.api.*; public class Build implements BuildFile { static int io() { return new java.io.File(\"x\").exists() ? 1 : 0; } public void define(Rules r) { %s } %s }"
            .formatted(define, members == null ? "" : members);
    try (UserClasses program =
        UserClasses.compile(
            Map.of("Build.java", source), Map.of(), scratch.resolve("cache"), false)) {
      assertThat(PurityCheck.holdsFor(program)).isEqualTo(pure);
    }
  }
}
