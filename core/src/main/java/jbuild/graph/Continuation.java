package jbuild.graph;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import jbuild.slots.ResourceClaim;

/** What a computation wants next. Only {@link Run} takes a thread. */
public sealed interface Continuation {
  /**
   * Brings one group of keys up to date in parallel, and then passes the values of {@code keys} to
   * {@code then}. The keys in {@code orderOnly} are waited for, but their values do not matter.
   */
  record Need(List<Key> keys, List<Key> orderOnly, Function<List<Long>, Continuation> then)
      implements Continuation {}

  /** Ends the computation with a value. */
  record Done(long value) implements Continuation {}

  /**
   * Ends the computation with a sum over the values of a set of keys. The set can be changed with
   * {@link Engine#setMember}, and a member that changes costs the same however many others there
   * are.
   */
  record Gather(Collection<Key> members) implements Continuation {}

  /**
   * Ends the computation with the outcome of work that runs on another thread, in a slot.
   *
   * @param claims the resources that must be free before the work starts
   * @param cancellable whether the work is interrupted when what it depends on changes
   */
  record Run(Work work, List<ResourceClaim> claims, boolean cancellable) implements Continuation {}

  /** Depends on the keys, and then goes on with their values. */
  static Continuation need(List<Key> keys, Function<List<Long>, Continuation> then) {
    return new Need(keys, List.of(), then);
  }

  /** Waits for the keys without depending on their values, then goes on. */
  static Continuation after(List<Key> keys, Supplier<Continuation> then) {
    return new Need(List.of(), keys, values -> then.get());
  }

  /** Ends with the result of work that needs nothing but a slot. */
  static Continuation run(LongSupplier work) {
    return new Run(worker -> new Work.Outcome(work.getAsLong(), false), List.of(), true);
  }
}
