package jbuild.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServerTest extends ServerCase {
  private static final String COPY = "[rule.all]\nfrom = 'src/**'\nto = 'out/**'\nstep = 'copy'\n";

  @Test
  void filesHaveTheirTypesFoldersTheirIndexAndPagesTheScript() throws Exception {
    project.rules(COPY).write("src/d/index.html", "<p>é").write("src/a b.mjs", "0123456789");
    serve("out");
    assertThat(url).startsWith("http://127.0.0.1:");
    assertThat(get("d").headers().firstValue("Location")).hasValue("/d/");
    assertThat(get("d/").body()).startsWith("<p>é<script src=\"/.jbuild/reload.js");
    assertThat(project.read("out/d/index.html")).isEqualTo("<p>é");
    assertThat(get("").body()).contains("href=\"a%20b.mjs\"");
    assertThat(get("a%20b.mjs").headers().firstValue("Content-Type"))
        .hasValue("text/javascript; charset=utf-8");
    assertThat(get("%3Cb%3E").body()).contains("&lt;b&gt;").doesNotContain("<b>");
    assertThat(get("a%20b.mjs", "Range", "bytes=2-4").body()).isEqualTo("234");
    assertThat(get("a%20b.mjs", "Range", "bytes=-2").headers().firstValue("Content-Range"))
        .hasValue("bytes 8-9/10");
    assertThat(get("a%20b.mjs", "Range", "bytes=10-").statusCode()).isEqualTo(416);
  }

  @Test
  void nothingOutsideTheFolderIsServedAndNoForeignHost() throws Exception {
    project
        .rules(COPY)
        .write("src/a", "")
        .write("secret", "secret")
        .link("out/link", "../secret")
        .link("out/up", "..")
        .write("out/.env", "secret");
    serve("out");
    for (String path :
        List.of(
            "/../secret",
            "/%2e%2e/secret",
            "/..%2fsecret",
            "/link",
            "/up/secret",
            "/up/",
            "/.env",
            "/a%00")) {
      assertThat(raw(path, "localhost")).as(path).startsWith("HTTP/1.1 404");
    }
    assertThat(raw("/a", "localhost:1")).startsWith("HTTP/1.1 200");
    assertThat(raw("/a", "localhost.example.org")).startsWith("HTTP/1.1 403");
  }

  private String raw(String path, String host) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", URI.create(url).getPort())) {
      socket
          .getOutputStream()
          .write(
              ("GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"out/page.txt", "out/"})
  void aRequestInMidBuildGetsTheWholeOldFileAlsoAfterAFailure(String output) throws Exception {
    project.rules(
        "[rule.r]\nfrom = 'in'\nto = '"
            + output
            + "'\nrun = 'echo half > out/page.txt; until [ -e go ]; do sleep 0.02; done; grep -v bad in > out/page.txt'");
    project.write("in", "old").write("go", "");
    serve("out");
    project.delete("go").save("in", "bad");
    awaitText("out/page.txt", "half\n");
    assertThat(get("page.txt").body()).isEqualTo("old\n");
    project.write("go", "");
    assertThat(server.nextRound().ok()).isFalse();
    assertThat(get("page.txt").body()).isEqualTo("old\n");
    project.save("in", "new");
    awaitGoodRound(server);
    assertThat(get("page.txt").body()).isEqualTo("new\n");
  }

  @Test
  void aPortInUseGetsAClearMessage() throws Exception {
    project.rules(COPY);
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(start("--serve", "out", "--port", "" + taken.getLocalPort()).exitsWith(2).err())
          .contains("cannot serve on port " + taken.getLocalPort() + ": it is in use");
    }
  }

  @Test
  void aBrowserSeesTheReloadTheStyleSwapAndTheOverlay() throws Exception {
    start("--init", "site").exitsWith(0);
    start("site-theme").exitsWith(0);
    String post = "content/posts/hello.md";
    project.write(post, project.read(post) + "\nline\n".repeat(200));
    serve("public");
    try (Browser browser = new Browser(scratch).open(url + "posts/hello/")) {
      browser.ask("(window.same = true, scrollTo(0, 1500))");
      project
          .save("content/about.md", project.read("content/about.md") + "More.")
          .save(
              "templates/style.css",
              project.read("templates/style.css") + "body { color: rgb(1, 2, 3) }");
      browser.await("getComputedStyle(document.body).color", "rgb(1, 2, 3)");
      assertThat(browser.ask("window.same")).isEqualTo("true");

      String good = project.read(post);
      project.save(post, good.replace("summary:", "\"<img src=x>\": 1\n\"<img src=x>\":"));
      browser.await(
          "document.getElementById('jbuild-errors').innerText",
          "hello.md:6:1: the front matter has \"<img src=x>\" twice");
      project.save(post, good);
      browser.await("!document.getElementById('jbuild-errors') && window.same", "true");

      project.save(post, good + "\nThe end.");
      browser.await("document.body.innerText", "The end.");
      browser.await("window.same + ' ' + Math.round(scrollY)", "undefined 1500");
    }
  }

  @Test
  void aPdfIsShownInAPageThatReloadsItAndAMissingPageComesWhenItIsMade() throws Exception {
    project.rules(COPY).write("src/a.pdf", "%PDF-1");
    serve("out");
    assertThat(get("a.pdf").body()).isEqualTo("%PDF-1");
    try (Browser browser = new Browser(scratch).open(url + "a.pdf")) {
      browser.await("document.querySelector('iframe').src", "a.pdf?raw");
      project.save("src/a.pdf", "%PDF-2");
      browser.await("document.querySelector('iframe').src", "jbuild=1");
      browser.open(url + "new.html").await("document.body.innerText", "no such file");
      project.save("src/new.html", "here");
      browser.await("document.body.innerText", "here");
    }
  }
}
