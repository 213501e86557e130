package jbuild.bench;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Times new processes with no watch, beside peers. The tools have a project each, and take turns,
 * so that a change in the machine's speed hits them all.
 */
final class SingleBuilds {
  private static final int TURNS = 9;

  private interface Layout {
    List<String> of(Yard yard, String tool) throws Exception;
  }

  private SingleBuilds() {}

  static void once(String jbuild) throws Exception {
    for (int jobs : List.of(10_000, 100_000)) {
      race(
          String.format(Locale.ROOT, "%,d jobs", jobs),
          (yard, tool) -> new Copies(jobs, 1).layOut(yard, tool, jbuild),
          false,
          jobs == 10_000 ? List.of("ninja", "make", "shake") : List.of("ninja", "make"));
    }
  }

  static void deps(String jbuild) throws Exception {
    race(
        "5,000 compiles",
        (yard, tool) -> new Compiles(5000).layOut(yard, tool, jbuild),
        true,
        List.of("ninja"));
  }

  private static void race(String what, Layout layout, boolean timesFullBuild, List<String> peers)
      throws Exception {
    List<String> tools = new ArrayList<>(List.of("jbuild"));
    for (String peer : peers) {
      if (Benchmark.isInstalled(peer, false)) {
        tools.add(peer);
      }
    }
    List<Yard> yards = new ArrayList<>();
    try {
      List<List<String>> builds = new ArrayList<>();
      double[][] full = new double[tools.size()][1];
      for (int tool = 0; tool < tools.size(); tool++) {
        Yard yard = new Yard();
        yards.add(yard);
        builds.add(layout.of(yard, tools.get(tool)));
        full[tool][0] = yard.time(builds.get(tool));
      }
      double[][] saved = new double[tools.size()][TURNS];
      double[][] idle = new double[tools.size()][TURNS];
      for (int turn = 0; turn < TURNS; turn++) {
        for (int tool = 0; tool < tools.size(); tool++) {
          Yard yard = yards.get(tool);
          Thread.sleep(100);
          yard.write("in/0/0.cp", "save " + turn);
          saved[tool][turn] = yard.time(builds.get(tool));
          if (!Files.readString(yard.root.resolve("out/0/0.cp")).equals("save " + turn)) {
            throw new IllegalStateException(tools.get(tool) + " has left an output stale");
          }
          idle[tool][turn] = yard.time(builds.get(tool));
        }
      }
      if (timesFullBuild) {
        print("from nothing, " + what, tools, full);
      }
      print("after one save, " + what, tools, saved);
      print("then nothing to do, " + what, tools, idle);
    } finally {
      for (Yard yard : yards) {
        yard.close();
      }
    }
  }

  private static void print(String what, List<String> tools, double[][] times) throws Exception {
    double ours = median(times[0]);
    StringBuilder line = new StringBuilder(Benchmark.figure(ours, "ms"));
    for (int peer = 1; peer < tools.size(); peer++) {
      line.append(Benchmark.beside(ours, tools.get(peer), median(times[peer])));
    }
    Benchmark.print(what, line.toString());
  }

  private static double median(double[] times) throws Exception {
    return Yard.median(0, times.length, turn -> times[turn]);
  }
}
