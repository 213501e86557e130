package jbuild.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.exec.Environment;
import jbuild.store.ProjectLock;
import jbuild.store.Store;
import jbuild.text.BadRequest;
import org.jspecify.annotations.Nullable;

/** A project's store, held against other processes. */
final class State implements AutoCloseable {
  private final @Nullable ProjectLock lock;
  private final Store store;

  private State(@Nullable ProjectLock lock, Store store) {
    this.lock = lock;
    this.store = store;
  }

  /** For a dry run it works on a copy, and creates nothing. */
  static State open(Site site, boolean dryRun, Listener listener) throws IOException {
    Path folder = site.stateFolder();
    if (dryRun && !Files.exists(folder)) {
      return new State(null, Store.empty());
    }
    ProjectLock lock = ProjectLock.acquire(folder, holder -> announceWait(site, holder, listener));
    try {
      return new State(
          lock,
          dryRun
              ? Store.copyOf(folder)
              : Store.open(folder, text -> listener.on(new Event.Warning(text))));
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private static void announceWait(Site site, String holder, Listener listener) {
    if (Environment.isWithinBuildOf(site.names().root())) {
      throw new BadRequest(
          "a command of this project's build has called jbuild again, which would wait for ever."
              + " Put what it should build into the rule's needs.");
    }
    listener.on(new Event.Warning("waiting for " + holder + ", which is building this project."));
  }

  Store store() {
    return store;
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      store.close();
    }
  }
}
