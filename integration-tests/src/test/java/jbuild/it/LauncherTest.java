package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class LauncherTest extends ProgramCase {

  @Test
  @Tag("long")
  void aFreshCheckoutBuildsItselfOnceAndRunsThroughALink() throws Exception {
    needs("mvn");
    Folder checkout =
        folder()
            .copy(
                new Folder(Jbuild.CHECKOUT),
                "jbuild",
                "pom.xml",
                ".mvn",
                "docs/examples",
                "integration-tests/pom.xml");
    for (String module : List.of("api", "core", "watcher", "site", "remote", "console")) {
      checkout.copy(new Folder(Jbuild.CHECKOUT), module + "/pom.xml", module + "/src/main");
    }
    checkout.path("jbuild").toFile().setExecutable(true);
    project.link("bin/jb", checkout.path("jbuild").toString());
    ProcessBuilder command =
        Jbuild.command(project.root()).command(project.path("bin/jb").toString(), "--version");
    command.environment().remove("JBUILD_JAR");

    Jbuild first = start(command);
    assertThat(first.process().waitFor(10, TimeUnit.MINUTES)).isTrue();
    assertThat(first.exitsWith(0).out()).matches("jbuild [.\\d]+\n");
    assertThat(first.err()).contains("building the program");
    assertThat(start(command).exitsWith(0).err()).isEmpty();
  }
}
