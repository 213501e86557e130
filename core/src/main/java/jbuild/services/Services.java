package jbuild.services;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import jbuild.event.Listener;
import jbuild.files.Names;
import jbuild.graph.Key;
import jbuild.history.JobTranscript;
import jbuild.keys.Keys;
import jbuild.plan.JobSpec;

/** The long-running processes of a session, one at most for each task. For any thread. */
public final class Services {
  private final Names names;
  private final Listener listener;
  private final Map<Key, Service> services = new ConcurrentHashMap<>();

  public Services(Names names, Listener listener) {
    this.names = names;
    this.listener = listener;
  }

  /** Stops a task's old process, starts a new one, and returns when that is ready. */
  public void restart(JobSpec spec, JobTranscript transcript) throws InterruptedException {
    Key key = Keys.job(spec.job());
    stop(key);
    Service service = new Service(spec, names, listener);
    services.put(key, service);
    spec.commands().forEach(command -> transcript.ran(command.text()));
    boolean ready = false;
    try {
      service.start();
      ready = true;
    } finally {
      if (!ready) {
        stop(key);
      }
    }
  }

  private void stop(Key key) {
    Service old = services.remove(key);
    if (old != null) {
      old.askToStop();
      old.awaitEnd();
    }
  }

  /** The tasks whose process has ended by itself. */
  public List<Key> dead() {
    return services.keySet().stream().filter(this::isDead).toList();
  }

  public boolean isDead(Key key) {
    Service service = services.get(key);
    return service != null && service.hasEnded();
  }

  /** Stops every service that is not wanted, all at once. No job may be running. */
  public void keepOnly(Predicate<Key> wanted) {
    List<Key> others = services.keySet().stream().filter(wanted.negate()).toList();
    others.forEach(key -> requireNonNull(services.get(key)).askToStop());
    others.forEach(this::stop);
  }

  /** Waits until all services have ended or one has failed, and returns true if none has failed. */
  public boolean awaitAll() throws InterruptedException {
    BlockingQueue<Boolean> ends = new LinkedBlockingQueue<>();
    services.values().forEach(service -> service.whenEnded(ends::add));
    for (int left = services.size(); left > 0; left--) {
      if (!ends.take()) {
        return false;
      }
    }
    return true;
  }
}
