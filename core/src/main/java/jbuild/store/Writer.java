package jbuild.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import jbuild.jvm.Daemons;
import jbuild.text.Causes;

/** Takes rows from any thread, and commits them in batches on a thread of its own. */
final class Writer implements AutoCloseable {
  private static final long BATCH_MILLIS = 1000;

  private final Database database;
  private final Journal journal;
  private final Consumer<String> warnings;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private List<Row> pending = new ArrayList<>();
  private boolean broken;

  Writer(Database database, Journal journal, Consumer<String> warnings) {
    this.database = database;
    this.journal = journal;
    this.warnings = warnings;
    Daemons.start("jbuild-store", this::commitUntilClosed);
  }

  synchronized void write(Row row, boolean journaled) {
    if (broken) {
      return;
    }
    pending.add(row);
    if (pending.size() == 1) {
      notifyAll();
    }
    try {
      if (journaled) {
        journal.append(row);
      }
    } catch (IOException e) {
      giveUp(e);
    }
  }

  /** Commits what a dead process left in the journal, which may end in half a row. */
  void recover(List<Row> rows) {
    try {
      if (!rows.isEmpty()) {
        database.commit(rows);
      }
      journal.clear();
    } catch (IOException e) {
      giveUp(e);
    }
  }

  private void commitUntilClosed() {
    try (database;
        journal) {
      while (awaitRows()) {
        closed.await(BATCH_MILLIS, TimeUnit.MILLISECONDS);
        database.commit(takeRows());
        clearJournalIfCommitted();
      }
    } catch (IOException e) {
      giveUp(e);
    } catch (InterruptedException e) {
      throw new AssertionError("nothing interrupts the store's thread", e);
    } finally {
      ended.complete(true);
    }
  }

  private synchronized boolean awaitRows() throws InterruptedException {
    while (pending.isEmpty() && closed.getCount() > 0) {
      wait();
    }
    return !pending.isEmpty();
  }

  private synchronized List<Row> takeRows() {
    List<Row> rows = pending;
    pending = new ArrayList<>();
    return rows;
  }

  private synchronized void clearJournalIfCommitted() throws IOException {
    if (pending.isEmpty()) {
      journal.clear();
    }
  }

  private synchronized void giveUp(IOException e) {
    if (!broken && !database.isGone()) {
      warnings.accept(
          "cannot save the build's state: "
              + Causes.of(e)
              + ". The build goes on, and the next one may repeat some of its work.");
    }
    broken = true;
  }

  @Override
  public void close() {
    synchronized (this) {
      closed.countDown();
      notifyAll();
    }
    ended.join();
  }
}
