package jbuild.graph;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** What a computation wants next. Only {@link Run} takes a thread. */
public sealed interface Step {
  /** Brings one group of keys up to date, side by side, then goes on with the values of keys. */
  record Need(List<Key> keys, List<Key> orderOnly, Function<List<Long>, Step> then)
      implements Step {}

  /** Ends with a value. */
  record Done(long value) implements Step {}

  /**
   * Ends with the sum of a set of keys. The set can be changed with {@link Engine#patch}, and a
   * member that changes costs the same however many others there are.
   */
  record Gather(Collection<Key> members) implements Step {}

  /**
   * Ends with the outcome of work on another thread, in a job slot.
   *
   * @param cancellable whether the work is interrupted when what it depends on changes
   */
  record Run(Work work, List<Share> shares, boolean cancellable) implements Step {}

  /** Depends on the keys, then goes on. */
  static Step need(List<Key> keys, Function<List<Long>, Step> then) {
    return new Need(keys, List.of(), then);
  }

  /** Waits for the keys without depending on their values, then goes on. */
  static Step after(List<Key> keys, Supplier<Step> then) {
    return new Need(List.of(), keys, values -> then.get());
  }

  /** Ends with the result of work that needs nothing but a slot. */
  static Step run(LongSupplier work) {
    return new Run(strand -> new Work.Outcome(work.getAsLong(), false), List.of(), true);
  }
}
