package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import jbuild.event.Event;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ReloadTest extends JavaCase {
  @Test
  @Tag("long")
  void fiveHundredReloadsLeakNoClassLoader() throws IOException {
    List<WeakReference<Object>> loaders = new ArrayList<>();
    List<Event> events = new ArrayList<>();
    String source =
        """
        import jbuild.api.*;
        public class Build implements BuildFile {
          record Q(int n) {}
          static class Own extends Exception {}
          public void define(Rules rules) {
            System.getProperties().put("jbuild.test.loader", Build.class.getClassLoader());
            Oracle<Q, Q> echo = rules.shared("echo", (context, question) -> question);
            rules.rule("r").to("out").run(job -> job.write(job.out(), job.ask(echo, new Q(%d)).toString()));
            rules.task("bad").run(job -> { throw new Own(); });
          }
        }
        """;
    java("");
    try (Session session = project.open(events, "-w", "r", "bad")) {
      for (int i = 0; i < 500; i++) {
        project.write("Build.java", source.formatted(i));
        session.changed("Build.java");
        assertThat(session.build()).isEqualTo(RoundResult.FAILED);
        loaders.add(new WeakReference<>(System.getProperties().remove("jbuild.test.loader")));
      }
      assertThat(project.read("out")).isEqualTo("Q[n=499]");
      Awaitility.await()
          .untilAsserted(
              () -> {
                System.gc();
                assertThat(loaders.stream().filter(loader -> loader.get() != null).count())
                    .isEqualTo(1);
              });
    }
  }
}
