package jbuild.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import jbuild.errors.Failure;
import jbuild.slots.ResourceClaim;
import jbuild.text.Hash;

/**
 * Random definitions, and a pure evaluator for them. A job asks for groups of keys, each chosen by
 * the values so far; its result is small, so that it often comes out the same, and sometimes fails.
 */
final class RandomGraph {
  static final int INPUTS = 5;

  /** Each step is a choice of groups. A set has just one group, and is gathered. */
  record Definition(long salt, boolean blocks, boolean set, List<List<List<String>>> steps) {
    List<String> group(int step, long sum) {
      List<List<String>> choices = steps.get(step);
      return choices.get(Math.floorMod(sum, choices.size()));
    }

    static long next(long sum, List<Long> values) {
      return values.stream().reduce(sum, (a, b) -> a * 31 + b);
    }

    Optional<Long> result(long sum) {
      return Math.floorMod(sum, 13) == 0 ? Optional.empty() : Optional.of(Math.floorMod(sum, 3L));
    }
  }

  final Map<String, Long> inputs = new HashMap<>();
  final Map<String, Definition> jobs = new HashMap<>();
  final int size;

  /** Runs on each job's thread, so that a test can interfere. */
  Runnable whileRunning = () -> {};

  private final Map<String, List<String>> liveMembers = new HashMap<>();
  private final Random random;
  private final boolean cyclic;

  RandomGraph(Random random, boolean cyclic) {
    this.random = random;
    this.cyclic = cyclic;
    size = INPUTS + 3 + random.nextInt(20);
  }

  static String name(int index) {
    return "n" + index;
  }

  /** Gives a key a new value or definition, and returns what tells the engine. */
  Consumer<FakeBuild> edit(int index) {
    String name = name(index);
    if (index < INPUTS && random.nextInt(12) == 0) {
      inputs.remove(name);
      return fake -> fake.remove(name);
    }
    if (index < INPUTS) {
      long value = random.nextInt(3);
      inputs.put(name, value);
      return fake -> fake.input(name, value);
    }
    Definition old = jobs.get(name);
    boolean set = old == null ? random.nextInt(5) == 0 : old.set;
    List<List<List<String>>> steps = new ArrayList<>();
    for (int step = set ? 1 : 1 + random.nextInt(3); step > 0; step--) {
      steps.add(set ? List.of(group(index)) : List.of(group(index), group(index)));
    }
    Definition job = new Definition(random.nextLong(), random.nextBoolean(), set, steps);
    jobs.put(name, job);
    return set
        ? patch(name, old, job)
        : fake -> fake.stored(name, job.salt, why -> start(fake, name, job));
  }

  private Consumer<FakeBuild> patch(String name, Definition old, Definition set) {
    return fake -> {
      List<String> members = set.group(0, 0);
      liveMembers.put(name, members);
      if (old == null) {
        fake.define(name, why -> new Continuation.Gather(keys(liveMembers.get(name))));
        return;
      }
      for (int i = 0; i < size; i++) {
        fake.engine()
            .setMember(FakeBuild.key(name), FakeBuild.key(name(i)), members.contains(name(i)));
      }
    };
  }

  private List<String> group(int index) {
    return IntStream.range(0, 1 + random.nextInt(3))
        .mapToObj(i -> name(random.nextInt(cyclic && random.nextInt(10) == 0 ? size : index)))
        .distinct()
        .toList();
  }

  private static List<Key> keys(List<String> names) {
    return names.stream().map(FakeBuild::key).toList();
  }

  private Continuation start(FakeBuild fake, String name, Definition job) {
    return step(fake, name, job, 0, job.salt);
  }

  private Continuation step(FakeBuild fake, String name, Definition job, int step, long sum) {
    if (step < job.steps.size() && !job.blocks) {
      return Continuation.need(
          keys(job.group(step, sum)),
          values -> step(fake, name, job, step + 1, Definition.next(sum, values)));
    }
    return fake.run(
        name,
        job.salt % 3 == 0 ? List.of(new ResourceClaim("pool", 1, 1)) : List.of(),
        job.salt % 4 != 0,
        needs -> {
          long total = sum;
          for (int i = step; i < job.steps.size(); i++) {
            whileRunning.run();
            total = Definition.next(total, needs.all(job.group(i, total).toArray(String[]::new)));
          }
          whileRunning.run();
          return job.result(total).orElseThrow(() -> new Failure("bad"));
        });
  }

  /** A clean build, without an engine. */
  final class Evaluation {
    /** Empty for a key that fails. */
    final Map<String, Optional<Long>> values = new HashMap<>();

    /** For each job that got to its end: its definition and all that it saw. */
    final Map<String, List<Object>> sightings = new HashMap<>();

    Optional<Long> of(String name) {
      if (!values.containsKey(name)) {
        values.put(name, Optional.empty()); // What a cycle meets.
        Definition job = jobs.get(name);
        values.put(name, job == null ? Optional.ofNullable(inputs.get(name)) : run(name, job));
      }
      return values.get(name);
    }

    private Optional<Long> run(String name, Definition job) {
      List<Object> seen = new ArrayList<>(List.of(job.salt));
      long sum = job.salt;
      for (int step = 0; step < job.steps.size(); step++) {
        List<String> group = job.group(step, sum);
        List<Optional<Long>> results = group.stream().map(this::of).toList();
        if (results.contains(Optional.<Long>empty())) {
          return Optional.empty();
        }
        List<Long> got = results.stream().map(Optional::get).toList();
        if (job.set) {
          return Optional.of(
              IntStream.range(0, got.size())
                  .mapToLong(i -> Hash.of(group.get(i), got.get(i)))
                  .sum());
        }
        seen.add(got);
        sum = Definition.next(sum, got);
      }
      sightings.put(name, seen);
      return job.result(sum);
    }
  }
}
