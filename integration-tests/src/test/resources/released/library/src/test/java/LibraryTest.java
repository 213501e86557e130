import static jbuild.api.Context.Level.INFO;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import jbuild.api.BuildFile;
import jbuild.embed.Jbuild;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Calls every method of the library's entry. */
class LibraryTest {
  @Test
  void builds(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("a.md"), "# Title");
    BuildFile build = rules -> {
      rules.rule("page").from("a.md").to("a.html").step("markdown");
      rules.task("say").needs("page").run(job -> job.log(INFO, job.var("word") + job.args()));
      rules.task("fail").run("exit 3");
    };
    List<String> log = new ArrayList<>();

    Jbuild.Result result = Jbuild.in(folder).var("word", "hello").args("you").jobs(1)
        .keepGoing(true).log(log::add).build(build, "fail", "say");

    assertFalse(result.ok());
    assertEquals(1, result.exitCode());
    assertEquals(List.of("a.html", "say"), result.ran());
    assertEquals(1, result.errors().size());
    assertEquals(1, log.stream().filter("hello[you]"::equals).count());
  }
}
