package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A test with real servers, on loopback. */
abstract class SharingCase extends FaultCase {
  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  Jbuild listen(int port, String... command) throws IOException {
    Jbuild server = start(new ProcessBuilder(command));
    Jbuild.eventually(
        () ->
            assertThatCode(() -> new Socket("127.0.0.1", port).close())
                .as("%s", server)
                .doesNotThrowAnyException());
    return server;
  }

  /** Starts nginx, as one process, with one server. */
  Jbuild nginx(int port, String options, String directives) throws IOException {
    Folder home = folder();
    String temporary =
        Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
            .map(kind -> kind + "_temp_path tmp;")
            .collect(Collectors.joining());
    home.write(
        "nginx.conf",
        "daemon off; master_process off; pid pid; events {} http { access_log off; client_max_body_size 0; %s server { listen 127.0.0.1:%d %s; %s } }"
            .formatted(temporary, port, options, directives));
    home.write("users", "me:{PLAIN}hush\n");
    return listen(
        port,
        needs("nginx").toString(),
        "-e",
        "stderr",
        "-p",
        home.root().toString(),
        "-c",
        "nginx.conf");
  }

  Jbuild build(Folder folder, Map<String, String> environment, String... arguments)
      throws Exception {
    ProcessBuilder command =
        Jbuild.command(
            folder.root(),
            Stream.concat(Stream.of("--json"), Stream.of(arguments)).toArray(String[]::new));
    command.environment().putAll(environment);
    return start(command).exitsWith(0);
  }

  Folder example(String kind) throws Exception {
    Folder folder = folder();
    if (kind.equals("markdown")) {
      return folder
          .rules(
              "[rule.pages]\nfrom = '*.md'\nto = 'build/*.html'\nstep = 'markdown'\ntemplate = 'page.html'\nlists = { all = '*.md' }")
          .write("page.html", "{{{content}}}{{#all}}{{title}}{{/all}}")
          .write("a.md", "# A")
          .write("b.md", "[a](a.md)");
    }
    start(Jbuild.command(folder.root(), "--init", kind)).exitsWith(0);
    return folder;
  }

  /** Kills a server once some of a slow build's jobs have ended. */
  void assertSurvivesTheEndOf(Jbuild server, String... arguments) throws Exception {
    project.rules(PAGES.replace("cp ", "sleep 0.3; cp "));
    Map<String, String> expected = new TreeMap<>();
    for (int i = 0; i < 12; i++) {
      project.write("src/" + i + ".md", "text " + i);
      expected.put("out/" + i + ".html", "text " + i);
    }
    Jbuild build =
        start(
            Stream.concat(Stream.of("--json", "-j2"), Stream.of(arguments)).toArray(String[]::new));
    Jbuild.eventually(() -> assertThat(build.events()).isNotEmpty());
    server.process().destroyForcibly();
    assertThat(build.exitsWith(0).err()).containsOnlyOnce("warning:");
    assertThat(project.files("out")).isEqualTo(expected);
  }
}
