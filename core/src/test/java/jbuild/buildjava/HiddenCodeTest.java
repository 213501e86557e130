package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

/** Code that an action runs although none of its instructions leads there. */
class HiddenCodeTest extends JavaCase {
  private static final String RULE =
      """
      interface Text { Object of(Job job) throws Exception; }
      static void rule(Rules rules, String name, Text text) { rules.rule(name).to(name).run(job -> job.write(job.out(), "" + text.of(job))); }
      """;

  /** Each rule's output has its own name and a number, which the edit changes for all at once. */
  private void editRerunsJust(String... rules) {
    project.build().ran();
    assertThat(project.build().ran()).isEmpty();
    assertThat(project.edit("Build.java", "-1", "-2").build().ran())
        .containsExactlyInAnyOrder(rules);
    for (String rule : rules) {
      assertThat(project.read(rule)).contains(rule + "-2");
    }
  }

  @Test
  void theMethodsOfAnOraclesAnswersAndQuestionsCount() {
    java(
        """
        Oracle<Void, Version> version = rules.cachedOracle("version", (c, none) -> new Version(1));
        Oracle<Void, List<Object>> list = rules.oracle("list", (c, none) -> List.of(new Shown()));
        Oracle<Void, List<Object>> passed = rules.cachedOracle("passed", (c, none) -> c.ask(list, null));
        Oracle<Void, Shape> shape = rules.shared("shape", (c, none) -> new Circle());
        Oracle<Query, String> query = rules.cachedOracle("query", (c, asked) -> asked.text());
        Oracle<Void, String> plain = rules.cachedOracle("plain", (c, none) -> new Shown().toString().substring(0, 1));
        rule(rules, "record", job -> job.ask(version, null).label());
        rule(rules, "nested", job -> job.ask(passed, null));
        rule(rules, "shared", job -> job.ask(shape, null).name());
        rule(rules, "question", job -> job.ask(query, new Query()));
        rule(rules, "same answer", job -> job.ask(plain, null));
        rule(rules, "other method", job -> job.ask(version, null).number());
        """,
        RULE
            + """
            record Version(int number) { String label() { return "record-1"; } }
            record Shown() { public String toString() { return "nested-1"; } }
            record Query() { String text() { return "question-1"; } }
            interface Shape { String name(); }
            static class Circle implements Shape { public String name() { return "shared-1"; } }
            """);
    editRerunsJust("record", "nested", "shared", "question");
  }

  @Test
  void anInitialiserCountsWhereItReachesBeyondItsOwnClass() {
    java(
        """
        rule(rules, "map", job -> { Plugin.load(); return Registry.NAMES; });
        rule(rules, "method", job -> new Child() == null ? "" : Single.ONE.all);
        rule(rules, "own fields", job -> Constants.FIRST);
        """,
        RULE
            + """
            static class Registry { static final Map<String, String> NAMES = new TreeMap<>(); }
            static class Plugin { static { Registry.NAMES.put("a", "map-1"); } static void load() {} }
            enum Single { ONE; final List<String> all = new ArrayList<>(); static void add(String text) { ONE.all.add(text); } }
            static class Parent { static { Single.add("method-1"); } }
            static class Child extends Parent {}
            static class Constants { static final List<String> FIRST = List.of("a"); static final List<String> SECOND = List.of("-1"); }
            """);
    editRerunsJust("map", "method");
  }

  @Test
  void theClassesThatALibraryMakesByTheirDeclarationsCount() throws IOException {
    project.write(
        "lib/Mapper.java",
        """
        package lib;
        import java.lang.reflect.*;
        import java.util.List;
        public class Mapper {
          @SuppressWarnings("unchecked")
          public static <T> T make(Type type) throws Exception {
            if (type instanceof ParameterizedType list) {
              return (T) List.of(Mapper.<Object>make(list.getActualTypeArguments()[0]));
            }
            T made = ((Class<T>) type).getConstructor().newInstance();
            for (Field field : made.getClass().getFields()) {
              field.set(made, make(field.getGenericType()));
            }
            return made;
          }
          public abstract static class Token<T> {
            public T make() throws Exception {
              return Mapper.make(((ParameterizedType) getClass().getGenericSuperclass()).getActualTypeArguments()[0]);
            }
          }
        }
        """);
    Files.createDirectories(project.path("build-src/lib"));
    String classes = project.path("classes").toString();
    tool("javac", "-d", classes, project.path("lib/Mapper.java").toString());
    tool("jar", "cf", project.path("build-src/lib/lib.jar").toString(), "-C", classes, ".");
    java(
        """
        rule(rules, "deep", job -> lib.Mapper.<Config>make(Config.class).servers.get(0).port.text());
        rule(rules, "token", job -> new lib.Mapper.Token<List<Item>>() {}.make());
        rule(rules, "unrelated", job -> lib.Mapper.<Empty>make(Empty.class) == null);
        """,
        RULE
            + """
            public static class Config { public List<Server> servers; }
            public static class Server { public Port port; }
            public static class Port { String text() { return "deep-1"; } }
            public static class Item { public String toString() { return "token-1"; } }
            public static class Empty {}
            """);
    editRerunsJust("deep", "token");
  }

  private static void tool(String name, String... arguments) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }
}
