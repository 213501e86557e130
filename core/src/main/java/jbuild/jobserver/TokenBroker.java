package jbuild.jobserver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import jbuild.jvm.DaemonThreads;
import jbuild.slots.Slots;

/**
 * Moves the slots that jbuild's own jobs leave free to the commands that can use them. The protocol
 * has no way to ask for a token, so a command whose pipe is empty is taken to want one. The pipes
 * are polled, and only while there are any. For any thread.
 */
final class TokenBroker {
  private static final long POLL_MILLIS = 4;

  /** For how many polls a command gets no token of the make above, after it left one unused. */
  private static final int POLLS_OF_REST = 12;

  private final Slots slots;
  private final boolean shared;
  private final ExecutorService threads = DaemonThreads.pool("jbuild-jobserver");
  private final List<TokenPipe> pipes = new ArrayList<>();
  private final Map<TokenPipe, Long> restsUntil = new HashMap<>();
  private long polls;
  private boolean polling;

  /**
   * Creates a broker without pipes.
   *
   * @param shared whether the slots are those of a make above, whose other jobs may be waiting
   */
  TokenBroker(Slots slots, boolean shared) {
    this.slots = slots;
    this.shared = shared;
  }

  /** Begins to serve a pipe, and fills it before its command starts. */
  synchronized void add(TokenPipe pipe) {
    pipes.add(pipe);
    balance();
    if (!polling) {
      polling = true;
      threads.execute(this::poll);
    }
  }

  synchronized void remove(TokenPipe pipe) {
    pipes.remove(pipe);
    restsUntil.remove(pipe);
    notifyAll();
  }

  private synchronized void poll() {
    try {
      while (!pipes.isEmpty()) {
        wait(POLL_MILLIS);
        balance();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      polling = false;
      slots.setBorrowerWaits(false);
    }
  }

  private void balance() {
    polls++;
    List<TokenPipe> sated = pipes.stream().filter(TokenPipe::hasUnusedToken).toList();
    boolean unserved = false;
    for (TokenPipe pipe : List.copyOf(pipes)) {
      if (sated.contains(pipe) || restsUntil.getOrDefault(pipe, 0L) > polls) {
        continue;
      }
      if (pipe.offer()) {
        // The others come first next time.
        pipes.remove(pipe);
        pipes.add(pipe);
      } else {
        unserved = true;
      }
    }
    slots.setBorrowerWaits(unserved);
    if (slots.engineWaits()) {
      pipes.forEach(pipe -> pipe.recall(threads));
    } else if (unserved || shared) {
      sated.forEach(pipe -> pipe.recall(threads));
    }
    if (shared) {
      sated.forEach(pipe -> restsUntil.put(pipe, polls + POLLS_OF_REST));
    } else {
      offerTheRest();
    }
  }

  /** Hands out the slots that nobody asks for, since Ninja looks for tokens only now and then. */
  private void offerTheRest() {
    boolean offered = !pipes.isEmpty();
    for (int i = 0; offered; i++) {
      offered = pipes.get(i % pipes.size()).offer();
    }
  }
}
