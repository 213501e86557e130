import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import jbuild.api.*;

/** Calls every method of the API. */
public class Build implements BuildFile {
  @Override
  public void define(Rules rules) {
    rules.task("java").help("All that is declared in Java")
        .needs("shouts", "context", "commands", "batched", "keys", "page", "out/java/x.matched");
    rules.defaults("java");
    actions(rules);
    commands(rules);
    keys(rules);
  }

  private static void actions(Rules rules) {
    String facts = rules.var("tone", "calm") + " " + rules.env("RELEASED_UNSET", "unset") + " "
        + rules.read("version").strip() + " " + rules.path("header").getFileName();
    Oracle<String, Integer> length = rules.oracle("length", (context, text) -> text.length());
    Oracle<String, String> first =
        rules.cachedOracle("first", (context, name) -> context.read(name).strip());
    Oracle<Void, StringBuilder> table =
        rules.shared("table", (context, none) -> new StringBuilder(context.read("version").strip()));
    Resource disk = rules.resource("disk", 2);
    Resource calls = rules.rateLimit("calls", 100, Duration.ofSeconds(1));

    rules.rule("shouts").from("posts/*.md").to("out/java/*.shout")
        .run(job -> job.write(job.out(), job.match(1) + " " + Shout.of(job.read(job.in()))));

    rules.rule("context").from("parts/*.txt").to("out/java/context").run(job -> {
      job.need("header");
      job.after("pages");
      job.onFailure(() -> job.log(Context.Level.WARNING, "failed"));
      job.log(Context.Level.DEBUG, "begun");
      Path depfile = job.tempFile(".d");
      Files.writeString(depfile, "x: version\n");
      job.depfile(depfile);
      job.using(disk, 1, () -> job.using(calls, 1, () -> job.retry(2, () -> {
        Files.createDirectories(job.path("out/java"));
        Files.writeString(job.path("out/java/extra"), length.name() + " " + disk.name());
      })));
      job.produces("out/java/extra");
      List<Object> seen = List.of(
          facts,
          job.exists("header") + " " + job.exists("absent"),
          job.glob("posts/*.md").size() + " " + job.folders("parts").size(),
          job.env("RELEASED_UNSET", "unset") + " " + job.var("mode") + " " + job.var("other", "none"),
          job.ask(length, "four") + " " + job.ask(first, "header") + " " + job.ask(table, null),
          job.parallel(job.inputs(), input -> job.read(input).strip()),
          job.changed("version").size() + " " + job.args() + " " + Files.isDirectory(job.tempFolder()));
      job.write(job.outputs().get(0), seen + "\n");
    });

    rules.rule("batched").from("posts/*.md").to("out/java/*.batched").batch(10, jobs -> {
      for (Job job : jobs) {
        job.write(job.out(), job.match(1));
      }
    });
    rules.rule("matched").matching(name -> name.endsWith(".matched"))
        .run(job -> job.write(job.out(), job.out().getFileName().toString()));
    rules.rule("always").to("jars/always").run(job -> {
      job.alwaysRerun();
      job.write(job.out(), "again");
    });
  }

  private static void commands(Rules rules) {
    rules.rule("commands").to("out/java/commands").run(job -> {
      job.shell("read line; echo $line").stdinFrom("header").stdoutTo("out/java/piped").run();
      Command.Result failed =
          job.shell("echo out; echo err >&2; exit $1", "3").allowFailure().trim().capture();
      List<Object> seen = List.of(
          job.shell("echo $A$B ${PWD##*/}").cwd("parts").env("A", "a").env("B", "b").unsetEnv("B")
              .addPath("lib").timeout(Duration.ofMinutes(1)).trim().stdout(),
          job.shell("read line; echo $line$HOME >&2").clearEnv().stdin("in\n").mergeErrors().echo()
              .trim().stdout(),
          job.command("printf", "%s", "bytes").bytes().length,
          failed.exitCode() + " " + failed.stdout() + " " + failed.stderr(),
          failed.time().isNegative());
      job.write(job.out(), seen + "\n");
    });
  }

  private static void keys(Rules rules) {
    rules.pool("two", 2);
    rules.rule("keys").from("parts/one.txt").to("out/java/keys").needs("version").after("pages")
        .depfile("{{out}}.d").env("A", "a").env("RELEASED_UNSET").cwd("parts")
        .timeout(Duration.ofMinutes(1)).retries(1).pool("two").priority(1).dotfiles(true)
        .cancel(false).cache(false).remote(false).trace(false)
        .run("echo $A {{in}} > {{out}}", "echo 'x: two.txt' > {{out}}.d");
    rules.rule("page").from("posts/b.md").to("out/java/b.html").step("markdown")
        .template("page.html").list("posts", "posts/*.md");
    rules.rule("java-app").from("app/**").to("jars/java-app.jar").step("javac")
        .classpath("lib").options("--release", "17");
    rules.task("java-once").once(true).run("echo once");
    rules.task("java-server").service("listening").run("echo listening; sleep 1");
  }
}
