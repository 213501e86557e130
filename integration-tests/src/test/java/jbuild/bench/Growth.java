package jbuild.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Time and memory for each kind of input, at one size and at ten times that, in a small heap. */
final class Growth {
  private interface Layout {
    void write(Yard yard, int size) throws Exception;
  }

  private record Input(String what, int size, Layout layout) {}

  private record Cost(double millis, double megabytes) {}

  private static final String COPY = "[rule.r%1$d]\nfrom = '%2$s'\nto = '%3$s'\nstep = 'copy'\n";

  private static final List<Input> INPUTS =
      List.of(
          new Input(
              "jobs of one rule",
              6000,
              (yard, size) -> new Copies(size, 0).layOut(yard, "jbuild", "")),
          new Input(
              "rules",
              1000,
              (yard, size) -> rules(yard, size, i -> COPY.formatted(i, "f0", "out/" + i))),
          new Input(
              "rules in a chain",
              1000,
              (yard, size) -> rules(yard, size, i -> COPY.formatted(i, "f" + i, "f" + (i + 1)))),
          new Input(
              "Ninja edges",
              6000,
              (yard, size) -> new Copies(size, 1).layOut(yard, "jbuild on build.ninja", "")),
          new Input("entries in a depfile", 10_000, Growth::depfile),
          new Input("kilobytes of Markdown", 300, Growth::page),
          new Input("megabytes of output", 100, Growth::output));

  private Growth() {}

  private static String numbered(int count, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining());
  }

  private static void rules(Yard yard, int size, IntFunction<String> rule) throws IOException {
    yard.write("f0", "text");
    yard.write("jbuild.toml", numbered(size, rule));
  }

  private static void depfile(Yard yard, int size) throws IOException {
    for (int i = 0; i < size; i++) {
      yard.write("h/" + i / 100 + "/" + i, "");
    }
    yard.write("list", "o:" + numbered(size, i -> " h/" + i / 100 + "/" + i));
    yard.write("jbuild.toml", "[rule.r]\nto = 'o'\ndepfile = 'o.d'\nrun = 'cp list o.d; touch o'");
  }

  private static void page(Yard yard, int kilobytes) throws IOException {
    String paragraph = "A line with **weight**, `code` and [a link](/to).\n".repeat(10) + "\n";
    yard.write("a.md", numbered(kilobytes * 2, i -> "## " + i + "\n" + paragraph));
    yard.write("jbuild.toml", "[rule.r]\nfrom = 'a.md'\nto = 'a.html'\nstep = 'markdown'");
  }

  private static void output(Yard yard, int megabytes) throws IOException {
    yard.write(
        "jbuild.toml",
        "[rule.r]\nto = 'o'\nrun = 'yes a line | head -c " + megabytes + "000000; touch o'");
  }

  static void run(String jbuild) throws Exception {
    for (Input input : INPUTS) {
      Cost small = cost(jbuild, input.layout, input.size);
      Cost large = cost(jbuild, input.layout, input.size * 10);
      System.out.printf(
          Locale.ROOT,
          "%-46s %,.0f ms, %,.0f MB   ten times: %,.0f ms (%.1f), %,.0f MB (%.1f)%n",
          String.format(Locale.ROOT, "%,d %s", input.size, input.what),
          small.millis,
          small.megabytes,
          large.millis,
          large.millis / small.millis,
          large.megabytes,
          large.megabytes / small.megabytes);
    }
  }

  /** A watch stays after its first round, so its peak can still be read. */
  private static Cost cost(String jbuild, Layout layout, int size) throws Exception {
    try (Yard yard = new Yard()) {
      layout.write(yard, size);
      long start = System.nanoTime();
      Process watch =
          yard.startPiped(
              List.of("env", "JBUILD_JAVA_OPTS=-Xmx256m", jbuild, "--watch", "--json", "-j2"));
      String round =
          watch
              .inputReader(UTF_8)
              .lines()
              .filter(line -> line.contains("\"event\":\"build\""))
              .findFirst()
              .orElse("no round");
      if (!round.contains("\"ok\":true")) {
        throw new IllegalStateException("the build has failed: " + round);
      }
      return new Cost((System.nanoTime() - start) / 1e6, Yard.megabytes(watch, "VmHWM"));
    }
  }
}
