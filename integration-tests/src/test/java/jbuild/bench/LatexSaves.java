package jbuild.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/** Times a one-word save in the paper of {@code --init latex}, beside latexmk alone. */
final class LatexSaves {
  private static final int SECTIONS = 12;
  private static final String PROSE =
      "A sentence of the length that prose has, with $a^2 + b^2 = c^2$ and \\emph{weight} in it. ";
  private static final List<String> LATEXMK =
      List.of(
          "latexmk -pdf -silent -halt-on-error -file-line-error -outdir=build paper.tex"
              .split(" ", -1));

  private LatexSaves() {}

  static void run(String jbuild) throws Exception {
    if (!Yard.has("latexmk") || !Yard.has("strace")) {
      System.out.println("The part latex needs latexmk and strace.");
      return;
    }
    compare(jbuild, "save to PDF, a paper in LaTeX", rules -> rules);
    compare(
        jbuild,
        "  with trace in place of the depfile",
        rules ->
            rules
                .replaceFirst("(?m)^depfile.*", "trace = true")
                .replaceFirst("-deps-out=\\S+", ""));
  }

  private static void compare(String jbuild, String title, UnaryOperator<String> change)
      throws Exception {
    try (Yard watched = paper(jbuild);
        Yard alone = paper(jbuild)) {
      watched.write(
          "jbuild.toml", change.apply(Files.readString(watched.root.resolve("jbuild.toml"))));
      alone.time(LATEXMK);
      BufferedReader events =
          watched.startPiped(List.of(jbuild, "--watch", "--json")).inputReader(UTF_8);
      awaitRun(events);
      // The two take turns, so that a drift in the machine's speed hits both alike.
      double[] theirs = new double[14];
      double ours =
          Yard.median(
              3,
              theirs.length - 3,
              round -> {
                save(alone, round);
                theirs[round] = alone.time(LATEXMK);
                long start = System.nanoTime();
                save(watched, round);
                awaitRun(events);
                return (System.nanoTime() - start) / 1e6;
              });
      double peer = Yard.median(3, theirs.length - 3, round -> theirs[round]);
      System.out.printf(
          Locale.ROOT,
          "%-46s %,.0f ms   latexmk %,.0f ms (%.2f)%n",
          title,
          ours,
          peer,
          ours / peer);
    }
  }

  /** Writes the starter, with further sections that refer to one another and cite. */
  private static Yard paper(String jbuild) throws Exception {
    Yard yard = new Yard();
    yard.time(List.of(jbuild, "--init", "latex"));
    StringBuilder inputs = new StringBuilder();
    for (int i = 0; i < SECTIONS; i++) {
      yard.write(
          "sections/s" + i + ".tex",
          "\\section{Part}\\label{s%d} See \\ref{s%d} and \\cite{feldman1979}.\n"
                  .formatted(i, (i + 1) % SECTIONS)
              + (PROSE.repeat(8) + "\n\n").repeat(5));
      inputs.append("\\input{sections/s").append(i).append("}\n");
    }
    yard.write(
        "sections/editing.tex",
        "\\section{Editing}\\label{sec:editing}\\input{sections/word}\n\n" + inputs);
    save(yard, -1);
    return yard;
  }

  private static void save(Yard yard, int round) throws IOException {
    yard.write("sections/word.tex", "This is word" + round + " of the paper.\n");
  }

  /** Reads events up to the end of a round in which the job ran. */
  private static void awaitRun(BufferedReader events) throws IOException {
    for (String line = events.readLine(); line != null; line = events.readLine()) {
      String event = line.replace(" ", "");
      if (event.contains("\"ok\":false")) {
        break;
      } else if (event.contains("\"ran\":1")) {
        return;
      }
    }
    throw new IllegalStateException("the paper was not built");
  }
}
