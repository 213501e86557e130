package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jbuild.session.TestProject;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Edits random build scripts, whose every action writes what a clean build would work out anew. */
class JavaBuildPropertyTest {
  private static final int PARTS = 9;

  /** How part N is declared, with the expression E, and how later code uses it. */
  private static final List<List<String>> FORMS =
      List.of(
          List.of("static String pN() { return E; }", "pN()"),
          List.of("static final String pN = String.valueOf(E);", "pN"),
          List.of("static String pN; static { pN = E; }", "pN"),
          List.of("static final Supplier<String> pN = () -> E;", "pN.get()"),
          List.of("static final List<Object> pN = List.of(Map.of(1, E), 2);", "pN.toString()"),
          List.of(
              "static class PN implements Text { public String text() { return E; } }",
              "((Text) new PN()).text()"),
          List.of(
              "static final Text pN = new Text() { public String text() { return E; } };",
              "pN.twice()"),
          List.of(
              "record PN() { public String toString() { return E; } }", "String.valueOf(new PN())"),
          List.of(
              "enum PN { A { String text() { return E; } }; abstract String text(); }",
              "PN.values()[0].text()"),
          List.of(
              "static class BN { String text() { return E; } } static class PN extends BN {}",
              "((Supplier<String>) new PN()::text).get()"),
          List.of(
              "static String cN; static String pN() { if (cN == null) cN = E; return cN; }",
              "pN()"),
          List.of(
              "static class PN { final String[] held = {E}; } static final PN pN = new PN();",
              "pN.held[0]"));

  private record Part(int form, int constant, List<Integer> uses) {}

  @Property(tries = 12, seed = "7", shrinking = ShrinkingMode.OFF)
  void noEditLeavesAStaleOutput(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    TestProject project = new TestProject(Files.createTempDirectory("jbuild-test"));
    try {
      List<Part> parts = new ArrayList<>();
      IntStream.range(0, PARTS).forEach(i -> parts.add(part(random, i)));
      List<Integer> order = new ArrayList<>(IntStream.range(0, PARTS).boxed().toList());
      for (int round = 0; round < 8; round++) {
        project.write("Build.java", script(parts, order)).build().ran();
        Map<String, String> incremental = project.files("out");
        project.build("-B").ran();
        assertThat(incremental)
            .as(project.read("Build.java"))
            .hasSize(PARTS)
            .isEqualTo(project.files("out"));
        int edited = random.nextInt(PARTS);
        Part old = parts.get(edited);
        parts.set(
            edited,
            random.nextBoolean()
                ? part(random, edited)
                : new Part(old.form, old.constant + 1, old.uses));
        Collections.shuffle(order, random);
      }
    } finally {
      project.delete("");
    }
  }

  private static Part part(Random random, int index) {
    List<Integer> uses =
        index == 0 ? List.of() : random.ints(random.nextInt(3), 0, index).boxed().toList();
    return new Part(random.nextInt(FORMS.size()), random.nextInt(100), uses);
  }

  private static String use(List<Part> parts, int index) {
    return FORMS.get(parts.get(index).form).get(1).replace("N", "" + index);
  }

  private static String script(List<Part> parts, List<Integer> order) {
    StringBuilder members =
        new StringBuilder(
            "interface Text { String text(); default String twice() { return text() + text(); } }\n");
    for (int i = 0; i < PARTS; i++) {
      Part part = parts.get(i);
      String value =
          "\""
              + part.constant
              + "\""
              + part.uses.stream()
                  .map(used -> " + " + use(parts, used))
                  .collect(Collectors.joining());
      members
          .append(FORMS.get(part.form).get(0).replace("N", "" + i).replace("E", value))
          .append('\n');
    }
    StringBuilder define = new StringBuilder();
    for (int i : order) {
      String text = i % 3 == 0 ? "early" + i : use(parts, i);
      define.append(i % 3 == 0 ? "String early" + i + " = " + use(parts, i) + ";\n" : "");
      define.append(
          "rules.rule(\"r%d\").to(\"out/%d\").run(job -> job.write(job.out(), %s));\n"
              .formatted(i, i, text));
    }
    return JavaCase.source(define.toString(), members.toString());
  }
}
