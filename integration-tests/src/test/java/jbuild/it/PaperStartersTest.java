package jbuild.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The projects of {@code --init latex} and {@code --init typst}, under {@code --serve}. */
class PaperStartersTest extends ServerCase {
  private void edit(String name, String old, String replacement) throws IOException {
    assertThat(project.read(name)).contains(old);
    project.save(name, project.read(name).replace(old, replacement));
  }

  private String pdfText() throws Exception {
    return start(new ProcessBuilder("pdftotext", project.path("build/paper.pdf").toString(), "-"))
        .exitsWith(0)
        .out()
        .replaceAll("\\s+", " ");
  }

  /** The errors that the server tells an open page to show. */
  private String overlay() throws Exception {
    String page = get("paper.pdf", "Accept", "text/html", "Sec-Fetch-Dest", "document").body();
    String position = page.replaceFirst("(?s).*reload\\.js\\?([^\"]*)\".*", "$1");
    try (BufferedReader news =
        new BufferedReader(
            new InputStreamReader(
                URI.create(url + ".jbuild/news?" + position).toURL().openStream(), UTF_8))) {
      return URLDecoder.decode(
          news.lines().filter(line -> line.startsWith("data:")).findFirst().orElseThrow(), UTF_8);
    }
  }

  private void serveLatex() throws Exception {
    Stream.of("latexmk", "pdftotext").forEach(ProgramCase::needs);
    start("--init", "latex").exitsWith(0);
    serve("build");
  }

  @Test
  @Tag("long")
  void theLatexPaperGetsOverABrokenBibliographyAMissingChapterAndABrokenAux() throws Exception {
    serveLatex();
    edit("references.bib", "title   =", "title");
    assertThat(server.nextRound().ok()).isFalse();
    assertThat(overlay()).contains("line 3 of file references.bib");
    edit("references.bib", "title ", "title = ");
    assertThat(server.nextRound().ran()).containsExactly("build/paper.pdf");
    assertThat(pdfText()).contains("[1]. Figure 1", "Section 2");

    edit("paper.tex", "\\bibliographystyle", "\\include{more/end}\\input{last}\\bibliographystyle");
    assertThat(server.nextRound().ok()).isFalse();
    assertThat(overlay()).contains("last.tex' not found");
    project.write("more/end.tex", "An end.").write("last.tex", "The last.");
    awaitGoodRound(server);
    assertThat(pdfText()).contains("An end.", "The last.");

    project.save("build/more/end.aux", "\\broken{");
    awaitGoodRound(server);
    assertThat(pdfText()).contains("An end.", "[1]. Figure 1");
  }

  @Test
  void theLatexPaperFollowsSavesAndShowsItsErrors() throws Exception {
    serveLatex();
    FileTime bibtexRan = Files.getLastModifiedTime(project.path("build/paper.blg"));
    edit("sections/editing.tex", "Change this", "Alter this");
    assertThat(server.nextRound().ran()).containsExactly("build/paper.pdf");
    assertThat(pdfText()).contains("Alter this", "[1]. Figure 1", "Section 2", "Feldman");
    assertThat(Files.getLastModifiedTime(project.path("build/paper.blg"))).isEqualTo(bibtexRan);

    String pdf = get("paper.pdf").body();

    edit("sections/editing.tex", "Alter", "\\alter");
    assertThat(server.nextRound().ok()).isFalse();
    assertThat(overlay()).contains("sections/editing.tex:3: Undefined control sequence");
    assertThat(get("paper.pdf").body()).startsWith("%PDF").isEqualTo(pdf);
    assertThat(server.err()).doesNotContain("warning");
  }

  @Test
  void theTypstPaperFollowsSavesAndShowsItsErrors() throws Exception {
    Stream.of("typst", "pdftotext").forEach(ProgramCase::needs);
    start("--init", "typst").exitsWith(0);
    serve("build");
    edit("sections/editing.typ", "Change this", "#alter() this");
    assertThat(server.nextRound().ok()).isFalse();
    assertThat(overlay()).contains("sections/editing.typ:3:");
    edit("sections/editing.typ", "#alter()", "Alter");
    assertThat(server.nextRound().ran()).containsExactly("build/paper.pdf");
    edit("references.bib", "1979}", "1980}");
    assertThat(server.nextRound().ran()).containsExactly("build/paper.pdf");
    assertThat(pdfText()).contains("Alter this", "[1]. Figure 1", "Section 2", "1980");
  }
}
