package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import jbuild.event.Event;
import org.junit.jupiter.api.Test;

class IdentityTest extends JavaCase {
  private static final String DEFINE =
      """
      String captured = "captured-1";
      Function<String, String> passed = text -> text + "passed-1";
      Shape shape = new Circle();
      TABLE.put("key", "table-1");
      rule(rules, "plain", job -> "plain-1");
      rule(rules, "helper", job -> outer());
      rule(rules, "captured", job -> captured);
      rule(rules, "passed", job -> passed.andThen(String::trim).apply(""));
      rule(rules, "interface", job -> shape.name());
      rule(rules, "static", job -> TABLE.get("key") + PATTERN + Set.of("a", "b", "c").size());
      rule(rules, "field", job -> mine());
      rule(rules, "callback", job -> String.valueOf(new Object() { public String toString() { return "callback-1"; } }));
      rule(rules, "enum", job -> switch (Mode.valueOf("ON")) { case ON -> Mode.ON.text; default -> ""; });
      rule(rules, "record", job -> new Pair(1).toString() + ORDER.compare("a", "bb"));
      rule(rules, "library", job -> Library.text());
      """;
  private static final String MEMBERS =
      """
      interface Text { String of(Job job) throws Exception; }
      static void rule(Rules rules, String name, Text text) { rules.rule(name).to(name).run(job -> job.write(job.out(), text.of(job))); }
      static String outer() { return inner(); }
      static String inner() { return "helper-1"; }
      interface Shape { String name(); default String unused() { return "unused-1"; } }
      static class Circle implements Shape { public String name() { return "interface-1"; } }
      static class Square implements Shape { public String name() { return "square-1"; } }
      static final Map<String, String> TABLE = new HashMap<>();
      static final java.util.regex.Pattern PATTERN = java.util.regex.Pattern.compile("pattern-1");
      static final Comparator<String> ORDER = Comparator.comparing(text -> text.length() + "order-1");
      String mine = "field-1";
      String other = "other-1";
      String mine() { return mine; }
      enum Mode { ON("enum-1"), OFF(""); final String text; Mode(String text) { this.text = text; } }
      record Pair(int record1) {}
      """;

  @Test
  void aChangeRerunsJustTheRulesThatCanReachIt() {
    project.write(
        "build-src/Library.java",
        "class Library { static String text() { return \"library-1\"; } }");
    assertThat(java(DEFINE, MEMBERS).build().ran()).hasSize(11);
    for (String name :
        List.of(
            "plain", "helper", "captured", "passed", "interface", "field", "callback", "enum")) {
      assertThat(project.edit("Build.java", name + "-1", name + "-2").build().ran())
          .containsExactly(name);
      assertThat(project.read(name)).isEqualTo(name + "-2");
    }
    Map.of("table-1", "static", "pattern-1", "static", "record1", "record", "order-1", "record")
        .forEach(
            (old, rule) ->
                assertThat(project.edit("Build.java", old, old + "0").build().ran())
                    .as(old)
                    .containsExactly(rule));
    assertThat(project.edit("build-src/Library.java", "-1", "-2").build().ran())
        .containsExactly("library");
    for (String name : List.of("unused", "square", "other")) {
      assertThat(project.edit("Build.java", name + "-1", name + "-2").build().ran())
          .as(name)
          .isEmpty();
    }
  }

  @Test
  void commentsMovedLinesAndANewRuleAboveRerunNothing() {
    project.write(
        "build-src/Library.java", "class Library { static String text() { return \"\"; } }");
    java(DEFINE, MEMBERS).build();
    String above =
        "// A comment.\n\nint unrelated = 1;\nrule(rules, \"new\", job -> new Object() {}.getClass().getName());\n";
    assertThat(java(above + DEFINE.replace("shape", "renamed"), "\n\n" + MEMBERS).build().ran())
        .containsExactly("new");
  }

  @Test
  void reflectionDependsOnAllTheCode() {
    java(
        "rules.rule(\"r\").to(\"r\").run(job -> job.write(job.out(), \"\" + Class.forName(\"Build\").getMethod(\"hidden\").invoke(null)));",
        "public static int hidden() { return 41; }");
    project.build();
    assertThat(project.build().ran()).isEmpty();
    project.edit("Build.java", "41", "42").build();
    assertThat(project.read("r")).isEqualTo("42");
  }

  @Test
  void aValueThatCannotBeComparedRerunsItsUsersAndSaysSo() {
    java(
        "rules.rule(\"r\").to(\"r\").run(job -> job.write(job.out(), LOCAL.get()));",
        "static final ThreadLocal<String> LOCAL = ThreadLocal.withInitial(() -> \"x\");");
    project.build();
    assertThat(project.build().events())
        .filteredOn(Event.JobStarted.class::isInstance)
        .singleElement()
        .asString()
        .contains("cannot tell whether its code changed: Build.LOCAL has a java.lang.ThreadLocal");
  }

  @Test
  void aJarIsOnTheClassPathAndAnInput() throws IOException {
    java("rules.rule(\"r\").to(\"r\").run(job -> job.write(job.out(), lib.Lib.text()));");
    for (String text : List.of("one", "two")) {
      project.write(
          "lib/lib/Lib.java",
          "package lib; public class Lib { public static String text() { return \""
              + text
              + "\"; } }");
      Files.createDirectories(project.path("build-src/lib"));
      tool("javac", project.path("lib/lib/Lib.java").toString());
      tool(
          "jar",
          "cf",
          project.path("build-src/lib/lib.jar").toString(),
          "-C",
          project.path("lib").toString(),
          "lib/Lib.class");
      project.build().ran();
      assertThat(project.read("r")).isEqualTo(text);
    }
  }

  private static void tool(String name, String... arguments) {
    assertThat(
            java.util.spi.ToolProvider.findFirst(name)
                .orElseThrow()
                .run(System.out, System.err, arguments))
        .isZero();
  }

  @Test
  void classesAreCachedAndADamagedCacheIsCompiledAgain() throws IOException {
    java("rules.rule(\"r\").to(\"r\").run(job -> job.write(job.out(), \"\"));").build();
    Path cache = project.path(".jbuild/Build.java.classes");
    FileTime written = Files.getLastModifiedTime(cache);
    project.build();
    assertThat(Files.getLastModifiedTime(cache)).isEqualTo(written);
    Files.write(cache, Arrays.copyOf(Files.readAllBytes(cache), 200));
    assertThat(project.build().ran()).isEmpty();
  }
}
