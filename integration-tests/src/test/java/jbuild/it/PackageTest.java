package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What `mvn package` makes, as it reaches a stranger. */
class PackageTest extends ProgramCase {
  private static final String VERSION = System.getProperty("jbuild.version");
  private static final String NAME = "jbuild-" + VERSION;

  private Jbuild run(String... words) throws Exception {
    ProcessBuilder command = Jbuild.command(project.root()).command(words);
    command.environment().merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
    return start(command).exitsWith(0);
  }

  private Folder unpack() throws Exception {
    Folder place = folder();
    run(
        "tar",
        "xf",
        Jbuild.JAR.resolveSibling(NAME + ".tar.gz").toString(),
        "-C",
        place.root().toString());
    assertThat(place.root().toFile().list()).containsExactly(NAME);
    return new Folder(place.path(NAME));
  }

  private static Path artifact(String module, String ending) {
    return Jbuild.CHECKOUT.resolve(module + "/target/jbuild-" + module + "-" + VERSION + ending);
  }

  private static List<String> filesIn(Path zip) throws IOException {
    try (ZipFile opened = new ZipFile(zip.toFile())) {
      return opened.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName).toList();
    }
  }

  @Test
  void itWatchesFromAReadOnlyFolderThroughALink() throws Exception {
    Folder home = unpack();
    Set<String> unpacked = home.files("").keySet();
    run("chmod", "-R", "a-w", home.root().toString());
    project.link("jb", home.path("bin/jbuild").toString()).rules(PAGES).write("src/a.md", "1");
    List<String> words = new ArrayList<>(List.of(project.path("jb").toString(), "--watch"));
    if (Files.isWritable(home.root())) {
      // The superuser has to give up the right to write anywhere.
      words.addAll(
          0,
          List.of(
              needs("setpriv").toString(),
              "--bounding-set=-dac_override",
              "--inh-caps=-dac_override"));
    }
    ProcessBuilder command = Jbuild.command(project.root()).command(words);
    command.environment().remove("JBUILD_JAR");
    command.environment().put("XDG_CACHE_HOME", folder().root().toString());

    Jbuild watch = start(command);
    awaitText("out/a.html", "1");
    project.save("src/a.md", "2");
    awaitText("out/a.html", "2");

    assertThat(watch.err()).isEmpty();
    assertThat(home.files("").keySet()).isEqualTo(unpacked);
    run("chmod", "-R", "u+w", home.root().toString());
  }

  @Test
  void theZipHoldsTheSameWithALauncherForWindows() throws Exception {
    Folder home = unpack();

    assertThat(filesIn(Jbuild.JAR.resolveSibling(NAME + ".zip")))
        .containsExactlyInAnyOrderElementsOf(
            new Folder(home.root().getParent()).files("").keySet());
    assertThat(home.files(""))
        .containsKeys(
            "share/bash-completion/completions/jbuild",
            "share/zsh/site-functions/_jbuild",
            "share/fish/vendor_completions.d/jbuild.fish",
            "share/doc/jbuild/index.md",
            "lib/jbuild-api-" + VERSION + "-sources.jar");
    assertThat(home.path("bin/jbuild-ninja"))
        .isSymbolicLink()
        .hasSameBinaryContentAs(home.path("bin/jbuild"));
    assertThat(home.read("bin/jbuild.cmd")).startsWith("@echo off\r\n");
  }

  @Test
  void theManPageHasOnlyFlagsThatExist() throws Exception {
    String page = unpack().read("share/man/man1/jbuild.1").replace("\\-", "-");

    assertThat(Pattern.compile("--[a-z][-a-z]+").matcher(page).results().map(flag -> flag.group()))
        .contains("--watch")
        .allMatch(start("--help").exitsWith(0).out()::contains);
  }

  @Test
  void theArtifactsComeWithSourcesAndJavadoc() throws Exception {
    assertThat(filesIn(artifact("api", "-sources.jar"))).contains("jbuild/api/Rules.java");
    assertThat(filesIn(artifact("api", "-javadoc.jar"))).contains("jbuild/api/Rules.html");
    assertThat(filesIn(artifact("core", "-sources.jar"))).contains("jbuild/embed/Jbuild.java");
    assertThat(filesIn(artifact("core", "-javadoc.jar")))
        .contains("jbuild/embed/Jbuild.html")
        .noneMatch(name -> name.startsWith("jbuild/graph/"));
  }

  @Test
  void theJarKeepsTheLicencesThatShareAName() throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(Jbuild.JAR)) {
      assertThat(Files.readString(jar.getPath("META-INF/LICENSE.txt")))
          .contains("Atlassian", "QOS.ch");
      assertThat(Files.readString(jar.getPath("META-INF/LICENSE")))
          .contains("Java Native Access", "TERMS AND CONDITIONS FOR USE");
    }
  }

  @Test
  @Tag("long")
  void installingDoesNotStopAtTheModuleThatHasNoJar() throws Exception {
    needs("mvn");
    String tests = Jbuild.CHECKOUT.resolve("integration-tests").toString();
    String repository = "-Dmaven.repo.local=" + System.getProperty("jbuild.repository");

    assertThat(run("mvn", "-B", repository, "-f", tests, "install:install").out())
        .contains("Skipping artifact installation");
  }

  /** Its repository is the user's, seen through links, with this build's artifacts in it. */
  @Test
  @Tag("long")
  void aProjectOutsideTheCheckoutCanDependOnThem() throws Exception {
    needs("mvn");
    Folder repository = folder();
    Path own = Path.of(System.getProperty("jbuild.repository"));
    for (String group : own.toFile().list((folder, name) -> !name.equals("jbuild"))) {
      repository.link(group, own.resolve(group).toString());
    }
    String place = "jbuild/jbuild-%1$s/" + VERSION + "/jbuild-%1$s-" + VERSION;
    repository.link(
        place.formatted("parent") + ".pom", Jbuild.CHECKOUT.resolve("pom.xml").toString());
    for (String module : List.of("api", "core")) {
      repository
          .link(
              place.formatted(module) + ".pom",
              Jbuild.CHECKOUT.resolve(module + "/pom.xml").toString())
          .link(place.formatted(module) + ".jar", artifact(module, ".jar").toString());
    }
    project.copy(new Folder(ReleasedTest.RELEASED.path("library")), "");

    assertThat(
            run(
                    "mvn",
                    "-B",
                    "-Dmaven.repo.local=" + repository.root(),
                    "-Djbuild.version=" + VERSION,
                    "test")
                .out())
        .contains("Tests run: 1, Failures: 0, Errors: 0");
    // JUnit would warn of each link as it tidies up.
    run("rm", "-r", repository.root().toString());
  }
}
