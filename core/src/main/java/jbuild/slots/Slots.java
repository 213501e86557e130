package jbuild.slots;

import java.util.function.BooleanSupplier;

/**
 * Counts the places for work. The engine has the first call on them, and commands that run jobs of
 * their own may borrow the rest. Slots may also be added from outside while they are needed. For
 * any thread.
 */
public final class Slots {
  private final int own;
  private int added;
  private int usedByEngine;
  private int lent;
  private boolean engineWaits;
  private boolean borrowerWaits;
  private Runnable wakeEngine = () -> {};
  private BooleanSupplier overloaded = () -> false;

  /** Starts with a number of slots, which are never taken away. */
  public Slots(int count) {
    own = count;
  }

  /** Gives the engine no slot beyond its first while a condition holds. */
  public synchronized void holdBackWhile(BooleanSupplier condition) {
    overloaded = condition;
  }

  private int free() {
    return own + added - usedByEngine - lent;
  }

  public synchronized void onFreed(Runnable wake) {
    wakeEngine = wake;
  }

  /**
   * Notes how many slots the engine uses, and gives it one more if it wants one and one is free. If
   * it is refused, it is woken when that changes.
   */
  public synchronized boolean claim(int inUse, boolean wantsAnother) {
    usedByEngine = inUse;
    boolean granted = wantsAnother && free() > 0 && (inUse == 0 || !overloaded.getAsBoolean());
    usedByEngine += granted ? 1 : 0;
    engineWaits = wantsAnother && !granted;
    notifyAll();
    return granted;
  }

  /** Whether the engine has work that lacks nothing but a slot. */
  public synchronized boolean engineWaits() {
    return engineWaits;
  }

  /** Takes a slot that the engine has no use for, and returns whether there was one. */
  public synchronized boolean borrow() {
    boolean granted = !engineWaits && free() > 0;
    lent += granted ? 1 : 0;
    notifyAll();
    return granted;
  }

  /** Returns slots that were borrowed. */
  public synchronized void giveBack(int count) {
    lent -= count;
    freed();
  }

  /** Says whether someone would borrow a slot if one were free. */
  public synchronized void setBorrowerWaits(boolean waits) {
    borrowerWaits = waits;
    notifyAll();
  }

  /** Waits until someone wants a slot and none is free. */
  public synchronized void awaitShortage() throws InterruptedException {
    while (free() > 0 || !(engineWaits || borrowerWaits)) {
      wait();
    }
  }

  /** Adds a slot from outside. */
  public synchronized void add() {
    added++;
    freed();
  }

  /** Waits until nobody wants one of the slots that were added, and takes that away again. */
  public synchronized void removeSurplus() throws InterruptedException {
    while (added == 0 || free() <= 0 || engineWaits || borrowerWaits) {
      wait();
    }
    added--;
  }

  private void freed() {
    notifyAll();
    if (engineWaits) {
      wakeEngine.run();
    }
  }
}
