package jbuild.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import jbuild.errors.Abandoned;
import jbuild.errors.Failure;
import jbuild.slots.ResourceClaim;
import jbuild.slots.Slots;

/** An engine over inputs and jobs that exist only in memory, with a record of what ran. */
final class FakeBuild implements AutoCloseable {
  /** What a job does on its thread. */
  interface Body {
    long run(Needs needs) throws Exception;
  }

  /** How a body asks for other keys. */
  interface Needs {
    List<Long> all(String... names);

    default long one(String name) {
      return all(name).get(0);
    }
  }

  final List<String> ran = Collections.synchronizedList(new ArrayList<>());
  private final Map<String, Computation> computations = new ConcurrentHashMap<>();
  private final Map<Key, RunRecord> stored = new HashMap<>();

  /** The stored keys that defer invalidation. */
  Predicate<String> defers = name -> false;

  private Engine engine;
  private List<Problem> problems = List.of();

  FakeBuild(int jobs) {
    restart(jobs);
  }

  static Key key(String name) {
    return new Key('k', name);
  }

  static List<Key> keys(String... names) {
    return Arrays.stream(names).map(FakeBuild::key).toList();
  }

  /** A new engine with the traces of the old one. */
  FakeBuild restart(int jobs) {
    if (engine != null) {
      engine.close();
    }
    RunRecords traces =
        new RunRecords() {
          @Override
          public RunRecord get(Key key) {
            return stored.get(key);
          }

          @Override
          public void put(Key key, RunRecord trace) {
            stored.put(key, trace);
          }

          @Override
          public void remove(Key key) {
            stored.remove(key);
          }
        };
    Computation missing =
        reason -> {
          throw new Failure("missing");
        };
    engine =
        new Engine(
            key -> computations.getOrDefault(key.name(), missing),
            key -> true,
            traces,
            new Slots(jobs));
    return this;
  }

  Engine engine() {
    return engine;
  }

  FakeBuild define(String name, Computation computation) {
    computations.put(name, computation);
    engine.invalidate(key(name));
    return this;
  }

  FakeBuild remove(String name) {
    computations.remove(name);
    engine.invalidate(key(name));
    return this;
  }

  FakeBuild input(String name, long value) {
    return define(name, reason -> new Continuation.Done(value));
  }

  /** A job that asks for what it needs while it runs. */
  FakeBuild job(String name, Body body) {
    return stored(name, 0, reason -> run(name, List.of(), true, body));
  }

  /** A job that sums inputs which are built before it starts. */
  FakeBuild sum(String name, String... inputs) {
    return stored(
        name,
        Arrays.hashCode(inputs),
        reason ->
            Continuation.need(
                keys(inputs),
                values ->
                    run(name, List.of(), true, needs -> values.stream().mapToLong(v -> v).sum())));
  }

  FakeBuild stored(String name, long signature, Computation steps) {
    return define(
        name,
        new Computation() {
          @Override
          public Continuation start(DirtyReason reason) {
            return steps.start(reason);
          }

          @Override
          public Retention retention() {
            return Retention.STORED;
          }

          @Override
          public boolean defersInvalidation() {
            return defers.test(name);
          }

          @Override
          public long signature() {
            return signature;
          }
        });
  }

  Continuation run(String name, List<ResourceClaim> shares, boolean cancellable, Body body) {
    return new Continuation.Run(
        strand -> {
          ran.add(name);
          try {
            return new Work.Outcome(body.run(names -> strand.need(keys(names))), false);
          } catch (RuntimeException e) {
            throw e;
          } catch (Exception e) {
            throw new Abandoned();
          }
        },
        shares,
        cancellable);
  }

  /** Builds past failures, and returns the jobs that started, in order. */
  List<String> build(String... targets) {
    return build(true, targets);
  }

  List<String> build(boolean keepGoing, String... targets) {
    ran.clear();
    Engine building = engine;
    CompletableFuture<Boolean> inTime =
        new CompletableFuture<Boolean>().completeOnTimeout(false, 30, TimeUnit.SECONDS);
    inTime.thenAccept(
        ended -> {
          if (!ended) {
            building.stop();
          }
        });
    problems = engine.build(keys(targets), keepGoing);
    assertThat(inTime.complete(true)).as("the build ends by itself").isTrue();
    return List.copyOf(ran);
  }

  List<Problem> problems() {
    return problems;
  }

  List<String> failed() {
    return problems.stream().map(problem -> problem.key().name()).toList();
  }

  long value(String name) {
    return engine.value(key(name)).orElseThrow();
  }

  @Override
  public void close() {
    engine.close();
  }
}
