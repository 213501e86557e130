package jbuild.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import jbuild.errors.Failure;
import jbuild.slots.ResourceClaim;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class EngineTest {
  private final FakeBuild fake = new FakeBuild(2);

  @AfterEach
  void close() {
    fake.close();
  }

  @Test
  void anEditRerunsOnlyWhatUsesIt() {
    fake.input("a", 1).input("b", 2).sum("A", "a").sum("B", "b").sum("all", "A", "B");
    assertThat(fake.build("all")).containsExactlyInAnyOrder("A", "B", "all");
    assertThat(fake.build("all")).isEmpty();
    assertThat(fake.input("a", 5).build("all")).containsExactly("A", "all");
    assertThat(fake.value("all")).isEqualTo(7);
  }

  @Test
  void aResultThatComesOutTheSameStopsThere() {
    fake.input("a", 1).job("parity", needs -> needs.one("a") % 2).sum("top", "parity").build("top");
    assertThat(fake.input("a", 3).build("top")).containsExactly("parity");
  }

  @Test
  void aRestartAndAnEditTakenBackCostNothing() {
    fake.input("a", 1).sum("A", "a").build("A");
    assertThat(fake.restart(2).build("A")).isEmpty();
    assertThat(fake.input("a", 2).input("a", 1).build("A")).isEmpty();
  }

  @Test
  void aNewDefinitionRerunsThatJobAlone() {
    fake.input("a", 1).input("b", 1).sum("A", "a").sum("B", "b").sum("top", "A", "B").build("top");
    assertThat(fake.sum("A", "b").build("top")).containsExactly("A");
  }

  @Test
  void anOldDependencyIsNeitherBuiltNorMissed() {
    fake.input("use", 1).input("x", 1).sum("old", "x");
    fake.job("top", needs -> needs.one("use") == 1 ? needs.one("old") : 0).build("top");
    assertThat(fake.input("use", 0).remove("x").build("top")).containsExactly("top");
    assertThat(fake.failed()).isEmpty();
  }

  @Test
  void twoJobsMaySwapWhoNeedsWhom() {
    fake.input("way", 0);
    fake.job("a", needs -> needs.one("way") == 0 ? needs.one("b") + 1 : 1);
    fake.job("b", needs -> needs.one("way") == 1 ? needs.one("a") + 1 : 1);
    fake.build("a", "b");
    fake.input("way", 1).restart(1).build("a", "b");
    assertThat(fake.failed()).isEmpty();
    assertThat(fake.value("b")).isEqualTo(2);
  }

  @Test
  void anOrderOnlyKeyIsBuiltFirstButRerunsNothing() {
    fake.input("x", 1).sum("first", "x");
    fake.stored(
        "then",
        0,
        why ->
            Continuation.after(
                FakeBuild.keys("first"), () -> fake.run("then", List.of(), true, needs -> 0)));
    assertThat(fake.build("then")).containsExactly("first", "then");
    assertThat(fake.input("x", 2).build("then")).containsExactly("first");
  }

  @Test
  void aCycleIsReportedWithItsChainAndClearsWhenBroken() {
    fake.sum("a", "b").job("b", needs -> needs.one("c")).sum("c", "a").build("a");
    Problem.Cycle cycle = (Problem.Cycle) fake.problems().get(0).failure();
    assertThat(cycle.keys()).isEqualTo(FakeBuild.keys("a", "b", "c"));
    fake.input("c", 4).build("a");
    assertThat(fake.value("a")).isEqualTo(4);
  }

  @Test
  void aMissingInputNamesWhoWantedIt() {
    fake.sum("top", "mid").sum("mid", "gone").build("top");
    assertThat(fake.problems().get(0).chain()).isEqualTo(FakeBuild.keys("gone", "mid", "top"));
  }

  @Test
  void aFailureStopsNewWorkUnlessToldToKeepGoing() {
    fake.restart(1).job("bad", needs -> fail()).job("good", needs -> 1).sum("user", "bad");
    assertThat(fake.build(false, "bad", "good", "user")).containsExactly("bad");
    assertThat(fake.restart(1).build(true, "good", "user")).containsExactly("bad", "good");
    assertThat(fake.failed()).containsExactly("bad");
  }

  @Test
  void aFailureStandsUntilWhatItReadChanges() {
    fake.input("a", 0).input("b", 0).sum("B", "b");
    fake.job("A", needs -> needs.one("a") == 0 ? fail() : 1).build("A", "B");
    assertThat(fake.input("b", 1).build("A", "B")).containsExactly("B");
    assertThat(fake.failed()).containsExactly("A");
    assertThat(fake.input("a", 1).build("A", "B")).containsExactly("A");
    assertThat(fake.failed()).isEmpty();
  }

  @Test
  void aJobThatFailedIsNotCurrentEvenIfItsInputIsPutBack() {
    fake.input("a", 1).job("A", needs -> needs.one("a") == 0 ? fail() : 1).build("A");
    fake.input("a", 0).build("A");
    assertThat(fake.input("a", 1).restart(2).build("A")).containsExactly("A");
  }

  @Test
  void oneEditUnderAWideSetVisitsNoOtherMember() {
    AtomicInteger looks = new AtomicInteger();
    List<Key> members = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      fake.define("m" + i, why -> new Continuation.Done(looks.incrementAndGet()));
      members.add(FakeBuild.key("m" + i));
    }
    AtomicInteger gathers = new AtomicInteger();
    fake.define(
        "set",
        why -> {
          gathers.incrementAndGet();
          return new Continuation.Gather(members);
        });
    fake.sum("top", "set").input("extra", 1).build("top");
    fake.engine().invalidate(FakeBuild.key("m7"));
    assertThat(fake.build("top")).containsExactly("top");
    fake.engine().setMember(FakeBuild.key("set"), FakeBuild.key("extra"), true);
    assertThat(fake.build("top")).containsExactly("top");
    assertThat(looks).hasValue(10_001);
    assertThat(gathers).hasValue(1);
  }

  @Test
  void aChainOfAHundredThousandNeedsNoStack() {
    fake.input("n0", 1);
    for (int i = 1; i <= 100_000; i++) {
      List<Key> below = FakeBuild.keys("n" + (i - 1));
      fake.stored(
          "n" + i,
          0,
          why -> Continuation.need(below, values -> new Continuation.Done(values.get(0) + 1)));
    }
    fake.build("n100000");
    fake.input("n0", 2).build("n100000");
    assertThat(fake.value("n100000")).isEqualTo(100_002);
  }

  @Test
  void jobsRunSideBySideButAPoolHoldsItsLimit() {
    CyclicBarrier both = new CyclicBarrier(2);
    fake.job("a", needs -> both.await()).job("b", needs -> both.await()).build("a", "b");
    assertThat(fake.failed()).isEmpty();

    AtomicInteger inside = new AtomicInteger();
    String[] names = IntStream.range(0, 200).mapToObj(i -> "p" + i).toArray(String[]::new);
    FakeBuild.Body alone =
        needs -> {
          int together = inside.incrementAndGet();
          Thread.yield();
          inside.decrementAndGet();
          return together > 1 ? fail() : 0;
        };
    for (String name : names) {
      fake.stored(
          name, 0, why -> fake.run(name, List.of(new ResourceClaim("pool", 1, 1)), true, alone));
    }
    assertThat(fake.restart(8).build(names)).hasSize(200);
    assertThat(fake.failed()).isEmpty();
  }

  @Test
  void theLongestPathStartsFirst() {
    fake.restart(1).sum("leaf").sum("mid", "leaf").sum("top", "mid").sum("lone");
    assertThat(fake.build("lone", "top").get(0)).isEqualTo("leaf");
  }

  @Test
  void aChangeCancelsTheJobThatItMadeObsoleteAndNoOther() {
    CountDownLatch otherStarted = new CountDownLatch(1);
    CountDownLatch redone = new CountDownLatch(1);
    fake.input("a", 1);
    fake.job(
        "slow",
        needs -> {
          if (needs.one("a") == 1) {
            otherStarted.await();
            fake.engine().post(() -> fake.input("a", 2));
            new CountDownLatch(1).await();
          }
          redone.countDown();
          return 2;
        });
    fake.job(
        "other",
        needs -> {
          otherStarted.countDown();
          redone.await();
          return 0;
        });
    assertThat(fake.build("slow", "other")).containsExactlyInAnyOrder("slow", "other", "slow");
    assertThat(fake.value("slow")).isEqualTo(2);
  }

  @Test
  void stoppingKeepsWhatHadFinished() {
    AtomicBoolean hang = new AtomicBoolean(true);
    fake.sum("quick");
    fake.job(
        "slow",
        needs -> {
          needs.one("quick");
          if (hang.getAndSet(false)) {
            fake.engine().stop();
            new CountDownLatch(1).await();
          }
          return 0;
        });
    fake.build("slow");
    assertThat(fake.restart(2).build("slow")).containsExactly("slow");
  }

  private static long fail() {
    throw new Failure("bad");
  }

  @Test
  void aDeferredChangeReachesTheUsersOnlyIfItIsReal() {
    try (FakeBuild build = new FakeBuild(2)) {
      build.defers = "title"::equals;
      build
          .input("file", 10)
          .job("title", needs -> needs.one("file") / 10)
          .sum("index", "title")
          .build("index");
      build.input("file", 11);
      assertThat(build.engine().hasDeferredChanges()).isTrue();
      assertThat(build.value("index")).as("it was not marked as dirty").isEqualTo(1);
      assertThat(build.build("index")).containsExactly("title");
      assertThat(build.input("file", 20).build("index")).containsExactly("title", "index");
      build.remove("file").build("index");
      assertThat(build.failed()).containsExactly("file");
    }
  }
}
