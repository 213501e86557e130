package jbuild.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Times jbuild beside its peers, in one run. The script "benchmark" starts it. */
public final class Benchmark {
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private interface Part {
    void run() throws Exception;
  }

  private interface Measure {
    double of(Yard yard, String tool) throws Exception;
  }

  private final String jbuild;

  private Benchmark(String jbuild) {
    this.jbuild = jbuild;
  }

  /** Takes the launcher, and then the parts to run, or none for all. */
  public static void main(String[] arguments) throws Exception {
    Benchmark bench = new Benchmark(arguments[0]);
    Map<String, Part> parts = new LinkedHashMap<>();
    parts.put("edit", bench::edit);
    parts.put("once", () -> SingleBuilds.once(bench.jbuild));
    parts.put("deps", () -> SingleBuilds.deps(bench.jbuild));
    parts.put(
        "clean",
        () ->
            bench.race(
                "2,000 runs of cp",
                (yard, tool) -> yard.time(new Copies(2000, 2000).layOut(yard, tool, bench.jbuild)),
                "ninja",
                "make",
                "shake"));
    parts.put("site", bench::site);
    parts.put("blog", bench::blog);
    parts.put("latex", () -> LatexSaves.run(bench.jbuild));
    parts.put("watch", bench::watch);
    parts.put("java", bench::java);
    parts.put("javac", () -> JavaModule.run(bench.jbuild));
    parts.put("hash", bench::hash);
    parts.put("ninja", bench::ninja);
    parts.put("growth", () -> Growth.run(bench.jbuild));
    List<String> chosen =
        arguments.length == 1
            ? List.copyOf(parts.keySet())
            : List.of(arguments).subList(1, arguments.length);
    if (!parts.keySet().containsAll(chosen)) {
      System.err.println("The parts are: " + String.join(", ", parts.keySet()));
      System.exit(2);
    }
    try (Yard yard = new Yard()) {
      yard.time(List.of(bench.jbuild, "--version"));
    }
    for (String part : chosen) {
      parts.get(part).run();
    }
  }

  static boolean isInstalled(String peer, boolean watched) throws Exception {
    boolean there =
        peer.equals("shake")
            ? Yard.has("ghc-pkg")
                && new ProcessBuilder("ghc-pkg", "describe", "shake")
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .waitFor()
                    == 0
            : peer.equals("floor") || Yard.has(peer);
    return there
        && (!watched || List.of("hugo", "gradle").contains(peer) || Yard.has("inotifywait"));
  }

  static void print(String what, String text) {
    System.out.printf(Locale.ROOT, "%-46s %s%n", what, text);
  }

  static String figure(double number, String unit) {
    return String.format(Locale.ROOT, number < 100 ? "%.1f %s" : "%,.0f %s", number, unit);
  }

  static String beside(double ours, String peer, double theirs) {
    return String.format(Locale.ROOT, "   %s %s (%.2f)", peer, figure(theirs, "ms"), ours / theirs);
  }

  private static double measure(Measure measure, String tool) throws Exception {
    try (Yard yard = new Yard()) {
      return measure.of(yard, tool);
    }
  }

  private void race(String what, Measure measure, String... peers) throws Exception {
    double ours = measure(measure, "jbuild");
    StringBuilder line = new StringBuilder(figure(ours, "ms"));
    for (String peer : peers) {
      line.append(
          isInstalled(peer, what.startsWith("save"))
              ? beside(ours, peer, measure(measure, peer))
              : "");
    }
    print(what, line.toString());
  }

  private static List<String> plus(List<String> command, String word) {
    return Stream.concat(command.stream(), Stream.of(word)).toList();
  }

  /** Inotifywait runs the peers that cannot watch. The floor is inotifywait running cp. */
  private static List<String> watching(String tool, List<String> build) {
    String command = String.join(" ", build);
    String onEachSave =
        "inotifywait -mrq -e close_write --format %%w%%f in | while read file; do %s; done";
    return switch (tool) {
      case "jbuild" -> plus(build, "--watch");
      // Gradle stops at the end of its input.
      case "gradle" -> List.of("sh", "-c", "tail -f /dev/null | " + command + " --continuous");
      case "floor" -> List.of("sh", "-c", onEachSave.formatted("cp $file out${file#in}"));
      default -> List.of("sh", "-c", onEachSave.formatted(command + " </dev/null"));
    };
  }

  private void edit() throws Exception {
    for (int jobs : List.of(1000, 100_000)) {
      race(
          String.format(Locale.ROOT, "save to output, %,d jobs", jobs),
          (yard, tool) -> {
            List<String> build = new Copies(jobs, 1).layOut(yard, tool, jbuild);
            yard.time(build);
            yard.start(watching(tool, build));
            return yard.saves("in/0/0.cp", "out/0/0.cp", mark -> mark);
          },
          jobs == 1000
              ? new String[] {"floor", "ninja", "make", "shake", "gradle"}
              : new String[] {"floor", "ninja", "gradle"});
    }
  }

  private static double idle(Yard yard, List<String> build) throws Exception {
    return Yard.median(3, 7, round -> yard.time(build));
  }

  private static String post(String mark) {
    String part =
        "### Part\n\nA line with **weight**, some `code` and [a link](/other), of the length that prose has.\nAnother line follows it in the same paragraph.\n\n1. first\n2. second\n\n> Quoted.\n\n";
    return "---\ntitle: Post\n---\n" + mark + "\n\n" + part.repeat(20);
  }

  private List<String> layOutSite(Yard yard, String tool) throws IOException {
    for (int page = 0; page < 2000; page++) {
      yard.write("content/s" + page / 100 + "/p" + page + ".md", post("page " + page));
    }
    yard.write(
        "jbuild.toml",
        "[rule.pages]\nfrom = 'content/**/*.md'\nto = 'public/**/*.html'\nstep = 'markdown'\ntemplate = 'page.html'");
    yard.write("page.html", "<h1>{{title}}</h1>{{{content}}}");
    yard.write(
        "hugo.toml",
        "uglyURLs = true\ndisableKinds = ['home', 'section', 'taxonomy', 'term', 'RSS', 'sitemap', '404']");
    yard.write("layouts/_default/single.html", "<h1>{{ .Title }}</h1>{{ .Content }}");
    return List.of(tool.equals("hugo") ? "hugo" : jbuild);
  }

  private void site() throws Exception {
    race("2,000 pages from nothing", (yard, tool) -> yard.time(layOutSite(yard, tool)), "hugo");
    race(
        "save to page, 2,000 pages",
        (yard, tool) -> {
          yard.start(plus(layOutSite(yard, tool), "--watch"));
          return yard.saves("content/s0/p0.md", "public/s0/p0.html", Benchmark::post);
        },
        "hugo");
  }

  /** A whole site by [site], beside Hugo with the same features. */
  private void blog() throws Exception {
    race(
        "a blog of 2,000 posts from nothing",
        (yard, tool) ->
            Yard.median(
                1,
                5,
                round -> {
                  try (Yard fresh = new Yard()) {
                    return fresh.time(Blog.layOut(fresh, 2000, tool, jbuild));
                  }
                }),
        "hugo");
    for (int posts : List.of(100, 2000, 10_000)) {
      race(
          String.format(Locale.ROOT, "save to page, a blog of %,d posts", posts),
          (yard, tool) -> {
            List<String> build = Blog.layOut(yard, posts, tool, jbuild);
            yard.time(build);
            yard.start(plus(build, "--watch"));
            return yard.saves(
                "content/s0/p0.md", "public/s0/p0/index.html", mark -> Blog.post(0, mark));
          },
          "hugo");
    }
  }

  /** The watch also has a task that needs every output, and a chain of two rules. */
  private void watch() throws Exception {
    for (int jobs : List.of(100, 1000, 10_000, 100_000)) {
      try (Yard yard = new Yard()) {
        List<String> build = new Copies(jobs, 1).layOut(yard, "jbuild", jbuild);
        yard.write(
            "jbuild.toml",
            Files.readString(yard.root.resolve("jbuild.toml"))
                + "[rule.next]\nfrom = 'cp'\nto = 'next/*/*'\nstep = 'copy'\n[task.all]\nneeds = ['out/**', 'next']");
        yard.time(plus(build, "all"));
        long began = System.nanoTime();
        Process watch = yard.startPiped(plus(plus(plus(build, "all"), "--watch"), "--json"));
        BufferedReader events = watch.inputReader();
        events
            .lines()
            .filter(line -> line.contains("\"event\":\"build\""))
            .findFirst()
            .orElseThrow();
        double first = (System.nanoTime() - began) / 1e6;
        new Thread(() -> discard(events)).start();
        double edit = yard.saves("in/0/0.cp", "next/0/0", mark -> mark);
        double add =
            Yard.median(
                10,
                21,
                round ->
                    pause()
                        + Yard.arrived(
                            yard.await(
                                () ->
                                    Files.writeString(
                                        yard.root.resolve("in/0/n" + round + ".cp"), "new"),
                                "out/0/n" + round + ".cp",
                                "new",
                                60_000)));
        double remove =
            Yard.median(
                2,
                9,
                round ->
                    pause()
                        + Yard.arrived(
                            yard.await(
                                () ->
                                    Files.deleteIfExists(
                                        yard.root.resolve("in/0/n" + round + ".cp")),
                                "out/0/n" + round + ".cp",
                                null,
                                60_000)));
        print(
            String.format(Locale.ROOT, "watch on %,d jobs: edit, add, remove", jobs),
            String.join("   ", figure(edit, "ms"), figure(add, "ms"), figure(remove, "ms")));
        print("  its first round, with nothing to do", figure(first, "ms"));
        double second = idle(yard, plus(build, "all"));
        yard.write("Bare.java", "class Bare { public static void main(String[] words) {} }");
        yard.time(List.of(JAVA + "c", "Bare.java"));
        print(
            "  a second jbuild with nothing to do",
            figure(second, "ms") + beside(second, "bare Java", idle(yard, List.of(JAVA, "Bare"))));
        printFootprint(watch);
      }
    }
  }

  private static void printFootprint(Process watch) throws Exception {
    Duration before = watch.info().totalCpuDuration().orElseThrow();
    Thread.sleep(10_000);
    double busy = watch.info().totalCpuDuration().orElseThrow().minus(before).toMillis() / 100.0;
    print(
        "  resident, at its peak; idle, of a processor",
        String.join(
            "   ",
            figure(Yard.megabytes(watch, "VmRSS"), "MB"),
            figure(Yard.megabytes(watch, "VmHWM"), "MB"),
            figure(busy, "%")));
  }

  private static void discard(BufferedReader events) {
    try {
      events.transferTo(Writer.nullWriter());
    } catch (IOException e) {
      // The watch has been ended.
    }
  }

  private static int pause() throws InterruptedException {
    Thread.sleep(100);
    return 0;
  }

  private void java() throws Exception {
    try (Yard yard = new Yard()) {
      List<String> build = new Copies(10_000, 1).layOut(yard, "jbuild", jbuild);
      double without = idle(yard, build);
      yard.write(
          "Build.java",
          "public class Build implements jbuild.api.BuildFile { public void define(jbuild.api.Rules rules) { rules.rule(\"j\").to(\"j\").run(job -> job.write(job.out(), \"\")); } }");
      double with = idle(yard, build);
      print(
          "nothing to do, 10,000 jobs and a Build.java",
          figure(with, "ms") + beside(with, "without it", without));
      Files.delete(yard.root.resolve("Build.java"));
      yard.write(
          "jbuild.toml",
          Files.readString(yard.root.resolve("jbuild.toml"))
              + "[task.t]\nneeds = ['cp', 'rest']\nrun = 'true'");
      double task = idle(yard, plus(build, "t"));
      print(
          "a task that needs 10,000 current jobs",
          figure(task, "ms") + beside(task, "without it", without));
    }
  }

  private void hash() throws Exception {
    try (Yard yard = new Yard()) {
      yard.write("jbuild.toml", "[task.t]\nneeds = 'large'");
      yard.time(List.of("sh", "-c", "head -c 2000000000 /dev/zero > large"));
      double read = Yard.median(1, 3, round -> yard.time(List.of("cat", "large")));
      double hashed =
          Yard.median(
              1,
              3,
              round ->
                  yard.time(List.of("touch", "large")) + pause() + yard.time(List.of(jbuild, "t")));
      print("a start that hashes 2 GB", figure(hashed, "ms") + beside(hashed, "cat", read));
    }
  }

  /** Its peak is read from a watch, which has loaded and checked all that a single build does. */
  private void ninja() throws Exception {
    for (int edges : List.of(10_000, 100_000)) {
      try (Yard yard = new Yard()) {
        List<String> build = new Copies(edges, 1).layOut(yard, "jbuild on build.ninja", jbuild);
        double first = yard.time(build);
        Process watch = yard.start(plus(build, "--watch"));
        double edit = yard.saves("in/0/0.cp", "out/0/0.cp", mark -> mark);
        print(
            String.format(Locale.ROOT, "build.ninja, %,d edges: load, save, peak", edges),
            String.join(
                "   ",
                figure(first, "ms"),
                figure(edit, "ms"),
                figure(Yard.megabytes(watch, "VmHWM"), "MB")));
      }
    }
  }
}
