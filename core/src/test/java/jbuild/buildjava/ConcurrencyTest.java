package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import jbuild.session.RoundResult;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConcurrencyTest extends JavaCase {
  @ParameterizedTest
  @ValueSource(strings = {"-j1", "-j2"})
  @Tag("long")
  void aChainOfFiveThousandActionsEachNeedsTheNext(String jobs) {
    java(
        """
        rules.rule("link").to("n/*").run(job -> {
          int n = Integer.parseInt(job.match(1));
          job.write(job.out(), n == 1 ? "1" : "" + (Integer.parseInt(job.read("n/" + (n - 1))) + 1));
        });
        """);
    assertThat(project.build(jobs, "n/5000").ran()).hasSize(5000);
    assertThat(project.read("n/5000")).isEqualTo("5000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-j1", "-j2"})
  @Tag("long")
  void tenThousandActionsWaitForOneSlowFileOnFewThreads(String jobs) {
    java(
        """
        rules.rule("slow").to("slow").run(job -> {
          job.command("sleep", 1).run();
          job.write(job.out(), "" + Thread.getAllStackTraces().size());
        });
        rules.rule("each").to("n/*").run(job -> job.write(job.out(), job.read("slow")));
        rules.task("all").needs(java.util.stream.IntStream.range(0, 10_000).mapToObj(i -> "n/" + i).toList());
        """);
    int before = Thread.getAllStackTraces().size();
    assertThat(project.build(jobs, "all").ran()).hasSize(10_001);
    assertThat(Integer.parseInt(project.read("n/9999"))).isLessThan(before + 200);
  }

  @Test
  void parallelWorkRunsSideBySideAndMayNeedThingsAtAnyJobCount() {
    java(
        """
        rules.rule("each").to("n/*").run(job -> job.write(job.out(), job.match(1)));
        rules.task("meet").run(job -> {
          CyclicBarrier both = new CyclicBarrier(2);
          job.parallel(List.of(1, 2), n -> both.await());
        });
        rules.rule("all").to("all").run(job -> job.write(job.out(),
            job.parallel(List.of("a", "b", "c"), name -> job.read("n/" + name))
                + CompletableFuture.supplyAsync(() -> job.read("n/own")).join()));
        """);
    project.build("meet").ran();
    project.build("-j1", "all").ran();
    assertThat(project.read("all")).isEqualTo("[a, b, c]own");
    assertThat(project.build("all").ran()).isEmpty();
  }

  @Test
  void aResourceAndARateLimitHold() {
    java(
        """
        Resource disk = rules.resource("disk", 3);
        Resource api = rules.rateLimit("api", 4, Duration.ofMillis(100));
        AtomicInteger held = new AtomicInteger();
        rules.task("t").run(job -> {
          long start = System.nanoTime();
          job.parallel(Collections.nCopies(12, 0), n -> {
            job.using(disk, 2, () -> {
              if (held.incrementAndGet() > 1) throw new IllegalStateException("two at once");
              job.using(api, 1, () -> {});
              held.decrementAndGet();
            });
            return n;
          });
          if (System.nanoTime() - start < 200_000_000) throw new IllegalStateException("too fast");
        });
        """);
    assertThat(project.build("-j8", "t").ran()).containsExactly("t");
  }

  @Test
  void waitingForWhatWantsAHeldResourceIsAnErrorAndNoHang() {
    java(
        """
        Resource one = rules.resource("one", 1);
        rules.rule("inner").to("inner").run(job -> job.using(one, 1, () -> job.write(job.out(), "")));
        rules.task("outer").run(job -> job.using(one, 1, () -> job.need("inner")));
        """);
    assertThat(project.build("outer").errors(RoundResult.FAILED))
        .contains("outer holds a resource");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-j1", "-j3"})
  void aBatchDoesTheJobsThatHaveToRun(String jobs) {
    java(
        """
        rules.rule("r").from("*.in").to("*.out").batch(4, batch -> {
          batch.get(0).log(Context.Level.WARNING, "" + batch.size());
          for (Job job : batch) job.write(job.out(), job.read(job.in()) + job.read("common"));
        });
        rules.rule("common").from("seed").to("common").step("copy");
        """);
    IntStream.range(0, 10).forEach(i -> project.write(i + ".in", "" + i));
    List<Integer> sizes =
        project.write("seed", "!").build(jobs, "r").warnings().stream()
            .map(Integer::valueOf)
            .toList();
    assertThat(sizes).contains(4).allMatch(size -> size <= 4).hasSizeLessThan(6);
    assertThat(project.read("7.out")).isEqualTo("7!");
    assertThat(project.write("1.in", "x").write("2.in", "y").build("-j1").warnings())
        .containsExactly("2");
    assertThat(project.write("seed", "?").build(jobs).ran()).hasSize(11);
  }
}
