package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual's rule for LaTeX, on a paper with references and a bibliography. */
class LatexTest extends FaultCase {
  private static final String PAPER =
      "\\documentclass{article}\\begin{document}\\section{One}\\label{one}\\input{text}\\bibliographystyle{plain}\\bibliography{works}\\end{document}\n";

  private String pdfText() throws Exception {
    return start(new ProcessBuilder("pdftotext", project.path("build/paper.pdf").toString(), "-"))
        .exitsWith(0)
        .out();
  }

  @Test
  void aPaperIsFinishedAndItsErrorIsShownOnce() throws Exception {
    Stream.of("latexmk", "strace", "pdftotext").forEach(ProgramCase::needs);
    String manual = Folder.text(Jbuild.CHECKOUT.resolve("docs/tracing.md"));
    project
        .rules(manual.split("```(toml)?", -1)[1] + MARKER)
        .write("marks/first", "")
        .write("paper.tex", PAPER);
    project.write(
        "works.bib", "@book{k, title={Tides}, author={Anon}, publisher={Press}, year=1900}");
    project.write("text.tex", "See \\ref{one} and \\cite{k}.");
    Jbuild watch = watch();
    assertThat(pdfText()).contains("See 1 and [1].", "Tides");

    project.save("text.tex", "\\textbf{open");
    assertThat(watch.nextRound().jobs("failed")).containsExactly("build/paper.pdf");
    settle(watch);
    assertThat(settle(watch)).containsExactly("ran build/paper.pdf", "failed build/paper.pdf");
    assertThat(watch.err()).contains("File ended while scanning").doesNotContain("cycle");

    project.save("text.tex", "Again \\ref{one} and \\cite{k}.");
    awaitGoodRound(watch);
    assertThat(pdfText()).contains("Again 1 and [1].");
    assertThat(watch.err()).doesNotContain("jbuild: warning");
  }
}
