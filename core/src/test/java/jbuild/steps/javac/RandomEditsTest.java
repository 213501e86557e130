package jbuild.steps.javac;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random edits must give plain javac's classes and messages. -Dedits=N makes the trial longer. */
class RandomEditsTest extends ModuleCase {
  private static final Pattern CHOICE = Pattern.compile("«(.*?)»");

  /**
   * A source on each line. An edit takes another side of a «choice¦», and an empty text is no file.
   */
  private static final String SOURCES =
      """
      a/Limits public class Limits { public static final «int¦long» MOST = «1¦2¦300»; public static «final ¦»String NAME = "«x¦y»"; }
      a/Derived import static a.Limits.*; public interface Derived { long TWICE = MOST * «2¦3»; String LABEL = NAME + "!"; }
      b/Reader class Reader implements a.Derived { String f() { return LABEL + TWICE + «1¦2»; } }
      a/Printer public class Printer { public void print(Object o) {} «¦public void print(String s) {}¦void print(String s) {}» «public void all(int... i) {}¦public void all(long... i) {}» «¦/** @deprecated */¦@Deprecated» public void old() {} }
      a/Printers public class Printers { public static Printer get() «¦¦throws Exception» { return «null¦new Printer()¦new Printer() {}»; } }
      b/Caller class Caller { void f() {«¦ int unused = 1;» a.Printers.get().print("x"); a.Printers.get().all(1); a.Printers.get().old(); } }
      a/Outer public class Outer { public «static ¦»class In { «¦private class Deep {}» } «¦public static class Random {}» Runnable r() { return «null¦() -> {}¦new Runnable() { public void run() {} }»; } }
      b/Heir import java.util.*; class Heir extends a.Outer { Object f() { return new In(); } Object g() { return new Random(); } }
      b/Lister import java.util.*; class Lister { Object f() { return new BitSet(); } Object g() { return new Str\\u0069ngBuilder(); } }
      b/BitSet «¦class BitSet {}»
      b/StringBuilder «¦class StringBuilder {}»
      b/Spare «class Spare { class In {} }¦¦class Spare {} class BitSet {}»
      a/Base public abstract class Base<T> { protected Base(«¦final »int «size¦count») {} public «Object¦T» get() { return null; } public void accept(String «text¦word») {} }
      a/Middle public class Middle extends Base<String> { public Middle() { super(«1¦2»); } «¦public String get() { return ""; }» }
      b/Leaf class Leaf extends a.Middle «implements java.util.function.Consumer<String>¦» { Object f() { return «get()¦new a.Base<Long>(1) {}¦null»; } }
      a/Colour public enum Colour { «RED, GREEN¦GREEN, RED¦RED { }, GREEN¦RED, GREEN, BLUE» }
      b/Painter class Painter { int f(a.Colour c) { return switch (c) { case RED -> «1¦3»; «default¦default¦case GREEN» -> 2; }; } }
      a/Mark import java.lang.annotation.*; @Retention(RetentionPolicy.«RUNTIME¦CLASS¦SOURCE») public @interface Mark { «int¦long» value() default 0; }
      b/Marked @a.Mark(«1¦2») record Marked(@a.Mark int x, «int¦int...» y) {}
      a/Sink public interface Sink<T> { void put(T t); }
      a/Texts public interface Texts extends Sink<String> «¦, java.io.Serializable» { «void put(String t);¦» }
      b/Lambdas class Lambdas { a.Texts f() { return «text -> {}¦String::length¦null»; } }
      a/Source import java.«util¦sql».Date; public class Source { public static Date date() { return null; } }
      b/Dates class Dates { Object f() { return a.Source.date(); } }
      """;

  private final Map<String, String> templates = new TreeMap<>();

  /** The side of each choice, by the source's name and the choice's place in it. */
  private final Map<String, Integer> sides = new TreeMap<>();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theClassesAreAlwaysThoseOfAWholeCompilation(boolean modular) throws IOException {
    if (modular) {
      project.write("src/module-info.java", "module m { exports a; }");
      options("-Xlint:deprecation");
    } else {
      options("-g", "-parameters");
    }
    SOURCES
        .lines()
        .map(line -> line.split(" ", 2))
        .forEach(line -> templates.put(line[0], line[1]));
    writeSources();
    assertThat(build()).containsExactly("all");
    Random random = new Random(Long.getLong("seed", 0) + (modular ? 1 : 0));
    List<String> choices = new ArrayList<>(sides.keySet());
    int edits = Integer.getInteger("edits", 8);
    int partial = 0;
    for (int i = 0; i < edits; i++) {
      Map<String, Integer> before = Map.copyOf(sides);
      Collections.shuffle(choices, random);
      choices
          .subList(0, 1 + random.nextInt(3))
          .forEach(choice -> sides.merge(choice, 1, Integer::sum));
      writeSources();
      List<String> compiled = build();
      if (compiled.contains("failed")) {
        sides.putAll(before);
      } else if (!compiled.contains("all")) {
        partial++;
      }
    }
    assertThat(partial).as("edits that were compiled in part").isGreaterThan(edits / 2);
  }

  private void writeSources() throws IOException {
    for (Map.Entry<String, String> template : templates.entrySet()) {
      String type = template.getKey();
      String text =
          CHOICE
              .matcher(template.getValue())
              .replaceAll(
                  choice -> {
                    String[] all = choice.group(1).split("¦", -1);
                    return all[sides.computeIfAbsent(type + choice.start(), key -> 0) % all.length];
                  });
      if (text.isEmpty()) {
        Files.deleteIfExists(project.path("src/" + type + ".java"));
      } else {
        source(type, text);
      }
    }
  }
}
