package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import jbuild.event.Event;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;

class IncrementalPropertyTest {
  private static final List<String> RULES =
      List.of(
          "[rule.base]\nfrom = 'src/**/*.a'\nto = 'out/b/**/*.b'\nstep = 'copy'\n",
          "[rule.chain]\nfrom = ['out/b/**/*.b', '!**/z.b']\nto = 'out/c/**/*.c'\nstep = 'copy'\n",
          "[rule.folder]\nfrom = 'src/**/x.*'\nto = 'out/f/'\nstep = 'copy'\n",
          "[rule.unpack]\nfrom = 'out/f/**/*.a'\nto = 'out/u/**/*.u'\nstep = 'copy'\n",
          "[rule.over]\nfrom = 'src/*.o'\nto = 'out/b/*.b'\npriority = 1\nstep = 'copy'\n",
          "[rule.all]\nfrom = 'out/{c,u}/**'\nto = 'out/all'\nrun = 'tail -v /dev/null {{in}} > {{out}}'\n",
          "[rule.deep]\nfrom = '**/y.*'\nto = 'out/deep/'\nstep = 'copy'\n");

  private TestProject scratch;

  @BeforeTry
  void createFolder() throws IOException {
    scratch = new TestProject(Files.createTempDirectory("jbuild-test").toRealPath());
  }

  @AfterTry
  void removeFolder() {
    scratch.delete("");
  }

  @Property(tries = 25, seed = "6", shrinking = ShrinkingMode.OFF)
  void afterAnyEditsTheOutputsAreThoseOfACleanBuild(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    TestProject project = new TestProject(scratch.path("live")).rules(rules(random));
    List<Event> events = new ArrayList<>();
    Session session = project.open(events, "-w");
    try {
      for (int round = 0; round < 10; round++) {
        for (int edits = random.nextInt(5); edits >= 0; edits--) {
          session.changed(edit(project, random));
        }
        if (random.nextInt(4) == 0) {
          session.close();
          session = project.open(events, "-w");
        }
        assertThat(session.build()).as("%s", events).isEqualTo(RoundResult.BUILT);

        TestProject clean =
            new TestProject(scratch.path("clean" + round)).rules(project.read("jbuild.toml"));
        project.files("src").forEach(clean::write);
        clean.build().ran();
        assertThat(project.files("out")).isEqualTo(clean.files("out"));
        assertThat(project.files(".jbuild/replaced")).isEmpty();

        events.clear();
        session.changedAnything();
        session.build();
        assertThat(events).as("what a full check finds").isEmpty();
      }
    } finally {
      session.close();
    }
  }

  private static String rules(Random random) {
    return RULES.get(0)
        + RULES.stream()
            .skip(1)
            .filter(rule -> random.nextInt(4) > 0)
            .collect(Collectors.joining());
  }

  private static String edit(TestProject project, Random random) {
    int choice = random.nextInt(12);
    if (choice == 0) {
      project.rules(rules(random));
      return "jbuild.toml";
    }
    List<String> existing = List.copyOf(project.files(choice == 1 ? "out" : "src").keySet());
    if (choice < 4 && !existing.isEmpty()) {
      String name = existing.get(random.nextInt(existing.size()));
      project.delete(name);
      return name;
    }
    String name =
        pick(random, "src/", "src/", "src/d/")
            + pick(random, "x", "y", "z")
            + pick(random, ".a", ".a", ".o");
    project.write(name, pick(random, "1", "2", "3"));
    return name;
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
