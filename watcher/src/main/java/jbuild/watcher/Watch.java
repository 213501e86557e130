package jbuild.watcher;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.session.Request;
import jbuild.session.Session;
import jbuild.session.Site;
import jbuild.session.Verdict;

/** Builds, and then keeps the targets current until its thread is interrupted. */
public final class Watch {
  private final Site site;
  private final Listener listener;
  private final Inbox inbox = new Inbox();
  private final Set<String> said = ConcurrentHashMap.newKeySet();

  private Watch(Site site, Listener listener) {
    this.site = site;
    this.listener = listener;
  }

  /** Watches. The listener must take events from several threads at once. */
  public static void run(Site site, Request request, Listener listener) throws IOException {
    try {
      new Watch(site, listener).run(request);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(Request request) throws IOException, InterruptedException {
    try (FolderEvents events = new FolderEvents(site.names().root(), inbox)) {
      Tracker tracker = new Tracker(site.names(), folder -> watch(events, folder));
      try (Session session = new Session(site, request, listener, tracker)) {
        while (session.build() != Verdict.INTERRUPTED) {
          apply(collect(session, tracker, session.redoDisturbed()), session, tracker);
        }
      }
    }
  }

  private void watch(FolderEvents events, Path folder) {
    try {
      events.add(folder);
    } catch (NoSuchFileException | NotDirectoryException | AccessDeniedException e) {
      // Its parent is watched, and tells when that changes.
    } catch (IOException e) {
      sayOnce(
          "limit",
          "cannot watch %s: %s. Changes there will be missed; raise fs.inotify.max_user_watches."
              .formatted(folder, e.getMessage()));
    }
  }

  private void sayOnce(String topic, String text) {
    if (said.add(topic)) {
      listener.on(new Event.Warning(text));
    }
  }

  private Batch collect(Session session, Tracker tracker, boolean workWaiting)
      throws InterruptedException {
    Batch batch = new Batch();
    long patience = workWaiting ? 0 : Long.MAX_VALUE;
    do {
      Inbox.Delivery delivery = inbox.take(patience);
      if (delivery.overflow()) {
        sayOnce(
            "overflow", "more files changed than the system could report; checking everything.");
      }
      if (delivery.lost()) {
        batch.addEverything();
      }
      Set<String> names = new LinkedHashSet<>();
      delivery.paths().forEach(path -> tracker.translate(path, names));
      names.forEach(name -> batch.add(name, session.inspect(name)));
      patience = batch.isEmpty() ? patience : batch.patience();
    } while (patience > 0);
    return batch;
  }

  private void apply(Batch batch, Session session, Tracker tracker) {
    if (batch.hasEverything()) {
      tracker.reset();
      session.changedAnything();
      return;
    }
    for (String name : batch.names()) {
      session.changed(name);
      if (!session.awaits(name) && !Files.exists(site.names().path(name), NOFOLLOW_LINKS)) {
        tracker.forget(name);
      }
    }
  }
}
