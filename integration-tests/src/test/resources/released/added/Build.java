import java.util.List;
import java.util.Map;
import jbuild.api.BuildFile;
import jbuild.api.Oracle;
import jbuild.api.Rules;

/** The methods that came after those of whole/. */
public class Build implements BuildFile {
  @Override
  public void define(Rules rules) {
    rules.gitignore(true);
    rules.include("java-part");
    rules.task("java-words").from("*.word").each(true).run("tr a-z A-Z < {{in}}");
    Oracle<String, String> text = rules.cachedOracle("text", (context, file) -> context.read(file));
    rules
        .rule("found")
        .to("found/*")
        .jobs(
            context -> Map.of("found/" + context.askAll(text, List.of("a.word")).get(0).length(), 7),
            (job, value) -> {
              job.write(job.out(), new byte[] {value.byteValue()});
              job.copy("a.word", "found.copy");
              job.warn("a standing warning");
            });
    rules
        .rule("java-log")
        .from("a.word")
        .to("java-words.log")
        .incremental(true)
        .jobserver(true)
        .run("cat {{in}} >> {{out}}");
  }
}
