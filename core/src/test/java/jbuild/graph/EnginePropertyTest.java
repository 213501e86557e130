package jbuild.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import jbuild.text.Hash;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class EnginePropertyTest {
  @Property(tries = 400, seed = "1", shrinking = ShrinkingMode.OFF)
  void buildsEqualAPureEvaluationAndRunNoJobNeedlessly(@ForAll long seed) {
    Random random = new Random(seed);
    RandomGraph graph = new RandomGraph(random, random.nextInt(4) == 0);
    // What each job saw when it last ran to its end, while that run still stands.
    Map<String, List<Object>> standing = new HashMap<>();
    Set<String> failedRuns = new HashSet<>();
    try (FakeBuild fake = new FakeBuild(1 + random.nextInt(4))) {
      IntStream.range(0, graph.size).forEach(i -> graph.edit(i).accept(fake));
      for (int round = 0; round < 15; round++) {
        String[] targets = targets(random, graph);
        List<String> ran = fake.build(targets);
        RandomGraph.Evaluation pure = checkAgainstPure(fake, graph, targets);

        assertThat(ran).doesNotHaveDuplicates();
        for (String job : ran) {
          assertThat(pure.values).as("what a clean build asks for").containsKey(job);
          List<Object> seen = pure.sightings.get(job);
          if (seen != null && !failedRuns.contains(job)) {
            assertThat(seen).as("what %s saw", job).isNotEqualTo(standing.get(job));
          }
          standing.put(job, seen);
          failedRuns.remove(job);
          if (pure.values.get(job).isEmpty()) {
            failedRuns.add(job);
          }
        }
        assertThat(fake.build(targets)).as("a second round").isEmpty();

        for (int edits = random.nextInt(3); edits >= 0; edits--) {
          graph.edit(index(random, graph)).accept(fake);
        }
        if (random.nextInt(4) == 0) {
          fake.restart(1 + random.nextInt(4));
        }
      }
    }
  }

  @Property(tries = 400, seed = "2", shrinking = ShrinkingMode.OFF)
  void editsInMidBuildAndEarlyStopsEndInThePureResult(@ForAll long seed) {
    Random random = new Random(seed);
    editInMidBuild(random, new RandomGraph(random, random.nextInt(4) == 0), name -> false);
  }

  @Property(tries = 400, seed = "3", shrinking = ShrinkingMode.OFF)
  void deferredInvalidationChangesNoResult(@ForAll long seed) {
    Random random = new Random(seed);
    editInMidBuild(random, new RandomGraph(random, false), name -> Hash.of(name, seed) % 3 != 0);
  }

  private static void editInMidBuild(Random random, RandomGraph graph, Predicate<String> defers) {
    try (FakeBuild fake = new FakeBuild(1 + random.nextInt(4))) {
      fake.defers = defers;
      IntStream.range(0, graph.size).forEach(i -> graph.edit(i).accept(fake));
      AtomicInteger editsLeft = new AtomicInteger();
      graph.whileRunning =
          () -> {
            if (editsLeft.getAndDecrement() > 0) {
              fake.engine().post(() -> graph.edit(index(random, graph)).accept(fake));
            }
          };
      for (int round = 0; round < 15; round++) {
        String[] targets = targets(random, graph);
        if (random.nextInt(3) == 0) {
          fake.build(false, targets);
        }
        editsLeft.set(random.nextInt(8));
        graph.edit(index(random, graph)).accept(fake);
        fake.build(targets);
        editsLeft.set(0);
        checkAgainstPure(fake, graph, targets);
      }
    }
  }

  /** In these, jobs that nothing wanted any more were left waiting for one another. */
  @Test
  void seedsThatOnceNeverEnded() {
    buildsEqualAPureEvaluationAndRunNoJobNeedlessly(-3032);
    editsInMidBuildAndEarlyStopsEndInThePureResult(-1734863);
  }

  private static int index(Random random, RandomGraph graph) {
    return random.nextInt(random.nextInt(3) == 0 ? graph.size : RandomGraph.INPUTS);
  }

  private static String[] targets(Random random, RandomGraph graph) {
    return new String[] {
      RandomGraph.name(graph.size - 1), RandomGraph.name(random.nextInt(graph.size))
    };
  }

  private static RandomGraph.Evaluation checkAgainstPure(
      FakeBuild fake, RandomGraph graph, String[] targets) {
    RandomGraph.Evaluation pure = graph.new Evaluation();
    boolean allGood = true;
    for (String target : targets) {
      Optional<Long> expected = pure.of(target);
      OptionalLong actual = fake.engine().value(FakeBuild.key(target));
      assertThat(actual.stream().boxed().findFirst()).as(target).isEqualTo(expected);
      allGood &= expected.isPresent();
    }
    assertThat(fake.problems().isEmpty()).isEqualTo(allGood);
    return pure;
  }
}
