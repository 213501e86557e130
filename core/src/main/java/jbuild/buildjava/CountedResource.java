package jbuild.buildjava;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import jbuild.api.Resource;
import jbuild.buildjava.bytecode.CodeFingerprint;
import jbuild.files.BuildFolder;
import jbuild.graph.WorkerContext;
import jbuild.slots.ResourceClaim;
import org.jspecify.annotations.Nullable;

/**
 * Implements the API's {@link Resource}: a number of units that actions share or, with a period, a
 * rate limit.
 */
final class CountedResource implements Resource, CodeFingerprint.Handle {
  private final String name;
  private final BuildFolder folder;
  private final int units;
  private final @Nullable Duration period;

  /** When each of the last units was or will be taken, oldest first. */
  private final Deque<Long> taken = new ArrayDeque<>();

  CountedResource(String name, BuildFolder folder, int units, @Nullable Duration period) {
    this.name = name;
    this.folder = folder;
    this.units = units;
    this.period = period;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String storedKind() {
    return "jbuild.script.CountedResource";
  }

  @Override
  public String identity() {
    return "resource " + name;
  }

  int units() {
    return units;
  }

  void use(WorkerContext worker, int amount, Runnable work) throws InterruptedException {
    ApiError.check(
        amount >= 1 && amount <= units,
        "%s has %d units, so %d cannot be taken".formatted(identity(), units, amount));
    if (period == null) {
      worker.holding(new ResourceClaim("\0" + folder.qualify(identity()), units, amount), work);
      return;
    }
    for (long wait = take(amount, period); wait > 0; wait = take(amount, period)) {
      worker.sleep(wait);
    }
    work.run();
  }

  /** Takes the units and returns 0 if they are free, and else returns the nanoseconds to wait. */
  private synchronized long take(int amount, Duration span) {
    long now = System.nanoTime();
    while (!taken.isEmpty() && now - taken.element() >= span.toNanos()) {
      taken.remove();
    }
    if (taken.size() + amount > units) {
      return span.toNanos() - (now - taken.element());
    }
    taken.addAll(Collections.nCopies(amount, now));
    return 0;
  }
}
