package jbuild.store;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import jbuild.errors.IoErrors;
import jbuild.jvm.DaemonThreads;
import org.jspecify.annotations.Nullable;

/**
 * Takes rows from any thread, and commits them in batches on a thread of its own, which no
 * interrupt reaches. Rows that cannot be saved, as on a full disk, stay in memory and are tried
 * again.
 *
 * <p>A commit puts the snapshot out of date. So while there is one, rows stay in the journal until
 * that has grown large.
 */
final class StoreWriter implements AutoCloseable {
  private static final long BATCH_MILLIS = 1000;

  /**
   * The longest pause between retries. Each retry after a failure copies the whole database, so the
   * pause doubles until it reaches this.
   */
  private static final long LONGEST_RETRY_MILLIS = 8000;

  private record RowId(String table, String key) {
    // Written out: the generated methods are slow in a cold JVM.
    @Override
    public boolean equals(Object other) {
      return other instanceof RowId id && key.equals(id.key) && table.equals(id.table);
    }

    @Override
    public int hashCode() {
      return key.hashCode() * 31 + table.hashCode();
    }
  }

  /** Is run before the first commit, and returns further rows that the database must get. */
  interface BeforeCommit {
    List<Row> missingRows() throws IOException;
  }

  private final Database database;
  private final Journal journal;
  private final Consumer<String> warnings;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  /** The newest row for each key that is not known to be committed. */
  private final Map<RowId, Row> pending = new LinkedHashMap<>();

  /**
   * Whether an append has failed. No later row may be appended until the journal has been cleared.
   */
  private boolean journalHasGap;

  private boolean warned;

  /**
   * The size up to which the journal keeps rows in the database's place; 0 once it no longer does.
   */
  private long journalLimit;

  private @Nullable BeforeCommit beforeCommit;

  /** Whether there must be a commit, even of no rows. */
  private boolean commitDue;

  /**
   * Whether the state folder was removed. Nothing more is written then, since a new folder of the
   * same name would belong to another process.
   */
  private boolean folderRemoved;

  /**
   * Starts the writer's thread.
   *
   * @param uncommitted the rows that an earlier process left in the journal
   * @param journalLimit how large the journal may grow before anything is committed
   */
  StoreWriter(
      Database database,
      Journal journal,
      List<Row> uncommitted,
      long journalLimit,
      BeforeCommit beforeCommit,
      Consumer<String> warnings) {
    this.journalLimit = journal.size() < journalLimit ? journalLimit : 0;
    this.beforeCommit = beforeCommit;
    this.database = database;
    this.journal = journal;
    this.warnings = warnings;
    uncommitted.forEach(row -> pending.put(idOf(row), row));
    DaemonThreads.start("jbuild-store", this::commitUntilClosed);
  }

  private static RowId idOf(Row row) {
    return new RowId(row.table(), row.key());
  }

  synchronized void write(Row row, boolean journaled) {
    if (folderRemoved) {
      return;
    }
    pending.put(idOf(row), row);
    if (journaled || journalLimit > 0) {
      append(row);
    }
    if (journalLimit > 0 && (journalHasGap || journal.size() >= journalLimit)) {
      journalLimit = 0;
      notifyAll();
    } else if (journalLimit == 0 && pending.size() == 1) {
      notifyAll();
    }
  }

  /** Whether the database has been left as it was, and will be. */
  synchronized boolean keepsToJournal() {
    return journalLimit > 0;
  }

  private void append(Row row) {
    try {
      if (!journalHasGap) {
        journal.append(row);
      }
    } catch (IOException e) {
      journalHasGap = true;
      failed(e);
    }
  }

  private void commitUntilClosed() {
    try (database;
        journal) {
      long pause = BATCH_MILLIS;
      while (awaitRows()) {
        boolean last = closed.await(pause, TimeUnit.MILLISECONDS);
        boolean saved = commit();
        if (last && !saved) {
          break;
        }
        pause = saved ? BATCH_MILLIS : Math.min(2 * pause, LONGEST_RETRY_MILLIS);
      }
      journal.sync();
    } catch (IOException e) {
      failed(e);
    } catch (InterruptedException e) {
      throw new AssertionError("nothing interrupts the store's thread", e);
    } finally {
      ended.complete(true);
    }
  }

  private boolean commit() {
    try {
      if (beforeCommit != null) {
        addOlder(beforeCommit.missingRows());
        beforeCommit = null;
      }
      List<Row> rows = pendingRows();
      database.commit(rows);
      committed(rows);
      return true;
    } catch (IOException e) {
      failed(e);
    } catch (OutOfMemoryError e) {
      // The rows stay pending, and whatever has filled the heap is reported where it fails.
    }
    return false;
  }

  private synchronized boolean awaitRows() throws InterruptedException {
    while (!hasWork() && closed.getCount() > 0) {
      wait();
    }
    return hasWork();
  }

  private boolean hasWork() {
    return journalLimit == 0 && !folderRemoved && (commitDue || !pending.isEmpty());
  }

  private synchronized void addOlder(List<Row> rows) {
    rows.forEach(row -> pending.putIfAbsent(idOf(row), row));
  }

  private synchronized List<Row> pendingRows() {
    return List.copyOf(pending.values());
  }

  /**
   * Drops committed rows from the pending ones, and clears the journal if none is left. A journal
   * with a gap is always cleared and refilled, or its old rows would be replayed over newer ones.
   */
  private synchronized void committed(List<Row> rows) throws IOException {
    rows.forEach(row -> pending.remove(idOf(row), row));
    if (journalHasGap || pending.isEmpty()) {
      try {
        journal.clear();
      } catch (IOException e) {
        // Keep the rows pending, so that the next commit tries to clear the journal again.
        rows.forEach(row -> pending.putIfAbsent(idOf(row), row));
        throw e;
      }
      journalHasGap = false;
      pending.values().forEach(this::append);
    }
    warned = journalHasGap;
    commitDue = false;
  }

  private synchronized void failed(IOException e) {
    folderRemoved |= database.isGone();
    if (folderRemoved) {
      pending.clear();
    } else if (!warned) {
      warned = true;
      warnings.accept(
          "cannot save the build's state: "
              + IoErrors.of(e)
              + ". The build goes on, and jbuild keeps trying until it ends.");
    }
  }

  /**
   * Begins to commit every row, after which it takes no more. This also gives a database its
   * checksum back.
   */
  synchronized void beginLastCommit() {
    commitDue = !database.hasChecksum();
    journalLimit = 0;
    closed.countDown();
    notifyAll();
  }

  /**
   * Waits for the end of {@link #beginLastCommit}, and returns whether the database has every row.
   */
  boolean awaitLastCommit() {
    ended.join();
    synchronized (this) {
      return !hasWork() && !folderRemoved;
    }
  }

  /** Returns a writer that goes on where this one, which has ended, left off. */
  synchronized StoreWriter successor(long newJournalLimit) {
    BeforeCommit check = beforeCommit;
    StoreWriter next =
        new StoreWriter(
            database,
            journal,
            List.copyOf(pending.values()),
            newJournalLimit,
            check == null ? List::of : check,
            warnings);
    synchronized (next) {
      next.journalHasGap = journalHasGap;
      next.warned = warned;
      next.folderRemoved = folderRemoved;
    }
    return next;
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
