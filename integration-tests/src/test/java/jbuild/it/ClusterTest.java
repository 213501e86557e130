package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Against Bazel's reference worker. */
class ClusterTest extends SharingCase {
  private int port;
  private String address;
  private Jbuild worker;

  @BeforeEach
  void startWorker() throws Exception {
    String script = Jbuild.CHECKOUT.resolve(".ci/bazel-worker").toString();
    boolean installed = start(new ProcessBuilder(script, "installed")).exitCode() == 0;
    Assumptions.assumeTrue(
        installed || "true".equals(System.getenv("CI")),
        "this test needs .ci/bazel-worker install");
    port = freePort();
    address = "grpc://127.0.0.1:" + port;
    worker = listen(port, script, "" + port, scratch.resolve("worker").toString());
  }

  private static List<Object> remotely(Jbuild build) {
    assertThat(build.err()).doesNotContain("warning:", "SLF4J");
    return build.events().stream()
        .filter(event -> event.containsKey("remote"))
        .map(event -> event.get("target"))
        .toList();
  }

  @Test
  void theCExampleBuildsThereAndASecondCheckoutFindsItInTheActionCache() throws Exception {
    needs("cc");
    Folder first = example("c");
    assertThat(remotely(build(first, Map.of(), "--remote", address, "test"))).hasSize(6);
    assertThat(
            start(new ProcessBuilder(first.path("build/debug/words").toString(), "a b"))
                .exitsWith(0)
                .out())
        .isEqualTo("2 words\n");
    assertThat(
            build(example("c"), Map.of(), "--remote", address, "test").nextRound().jobs("restored"))
        .hasSize(6);
    first.write("src/words.h", first.read("src/words.h") + "int other(void);\n");
    assertThat(remotely(build(first, Map.of(), "--remote", address)))
        .contains("build/debug/main.o", "build/debug/words.o");
  }

  @Test
  @Tag("long")
  void largeFilesAndFoldersGoThereAndBackWhileStepsAndOthersStayHere() throws Exception {
    shell("head -c 50000000 /dev/urandom > large");
    project.rules(
        """
        [remote]
        url = "%s"
        instance = "main"
        platform = { OSFamily = "linux" }
        [rule.tree]
        from = "large"
        to = "out/"
        cwd = "out"
        env = { WORD = "it's" }
        run = ["mkdir -p d/empty; cp {{in}} d/copy", "echo $WORD | tee word"]
        [rule.step]
        from = "out/word"
        to = "step"
        step = "copy"
        [rule.here]
        to = "here"
        remote = false
        run = "touch here"
        """
            .formatted(address));
    Jbuild build = build(project, Map.of());
    assertThat(remotely(build)).containsExactly("out/");
    assertThat(build.err()).contains("it's\n");
    assertThat(Files.mismatch(project.path("large"), project.path("out/d/copy"))).isEqualTo(-1);
    assertThat(project.read("step")).isEqualTo("it's\n");
  }

  @Test
  @Tag("long")
  void aCommandThatLacksAnInputRunsHereAndNextTimeIsSentThat() throws Exception {
    project
        .rules(
            "[rule.r]\nto = 'out'\ndepfile = 'out.d'\nrun = 'cat found > out; echo out: found > out.d'")
        .write("found", "1");
    assertThat(remotely(build(project, Map.of(), "--remote", address))).isEmpty();
    assertThat(remotely(build(project.write("found", "2"), Map.of(), "--remote", address)))
        .containsExactly("out");
    assertThat(project.read("out")).isEqualTo("2");
  }

  @Test
  @Tag("long")
  void aWorkerThatDiesInMidBuildCostsOneWarning() throws Exception {
    assertSurvivesTheEndOf(worker, "--remote", address, "--remote-jobs", "2");
  }

  @Test
  @Tag("long")
  void aSaveCancelsAJobThere() throws Exception {
    Path began = scratch.resolve("began");
    project
        .rules(
            "[rule.r]\nfrom = 'in'\nto = 'out'\nrun = \"touch '"
                + began
                + "'; sleep $(cat in); cp in out\"")
        .write("in", "300");
    Jbuild watch = start("--watch", "--json", "--remote", address);
    Jbuild.eventually(() -> assertThat(began).exists());
    List<ProcessHandle> asleep = worker.process().descendants().toList();
    project.save("in", "0");
    assertThat(watch.nextRound().jobs("cancelled")).containsExactly("out");
    assertThat(remotely(watch)).containsExactly("out");
    Stream.concat(asleep.stream(), worker.process().descendants()).forEach(ProcessHandle::destroy);
  }

  @Test
  @Tag("long")
  void itSpeaksTlsSendsHeadersAndOutlastsABrokenConnection() throws Exception {
    needs("openssl");
    shell(
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1; '"
            + System.getProperty("java.home")
            + "/bin/keytool' -importcert -noprompt -file cert -keystore ../trust -storepass changeit");
    int front = freePort();
    String proxy =
        "ignore_invalid_headers off; ssl_certificate '%s'; ssl_certificate_key '%s'; location / { if ($http_x_key != hush) { return 403; } grpc_pass 127.0.0.1:%d; }"
            .formatted(project.path("cert"), project.path("key"), port);
    Jbuild nginx = nginx(front, "ssl http2", proxy);
    project.rules(
        "[rule.r]\nto = 'out'\nrun = \"touch '%1$s/began'; until [ -e '%1$s/go' ]; do sleep 0.05; done; echo done > out\""
            .formatted(scratch));
    ProcessBuilder command =
        Jbuild.command(
            project.root(),
            "--json",
            "--remote",
            "grpcs://127.0.0.1:" + front,
            "--remote-header",
            "x-key=KEY");
    command
        .environment()
        .putAll(
            Map.of(
                "KEY",
                "hush",
                "JBUILD_JAVA_OPTS",
                "-Djavax.net.ssl.trustStore="
                    + scratch.resolve("trust")
                    + " -Djavax.net.ssl.trustStorePassword=changeit"));
    Jbuild build = start(command);
    Jbuild.eventually(() -> assertThat(scratch.resolve("began")).as("%s", build).exists());
    nginx.process().destroyForcibly().waitFor();
    nginx(front, "ssl http2", proxy);
    Files.createFile(scratch.resolve("go"));
    assertThat(remotely(build.exitsWith(0))).containsExactly("out");
  }
}
