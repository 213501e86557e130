import jbuild.api.BuildFile;
import jbuild.api.Rules;

/** The methods that came after those of whole/. */
public class Build implements BuildFile {
  @Override
  public void define(Rules rules) {
    rules.gitignore(true);
    rules.include("java-part");
    rules.task("java-words").from("*.word").each(true).run("tr a-z A-Z < {{in}}");
    rules
        .rule("java-log")
        .from("a.word")
        .to("java-words.log")
        .incremental(true)
        .jobserver(true)
        .run("cat {{in}} >> {{out}}");
  }
}
