package jbuild.noop;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.DiskObserver;
import jbuild.files.Stamp;

/**
 * Collects the stamps and listings that a build sees, for a {@link NoOpRecord}. It gives up as soon
 * as the build does or reports anything. For any thread.
 */
public final class NoOpRecorder implements DiskObserver, Listener {
  final Map<String, Stamp> stamps = new ConcurrentHashMap<>();
  final Map<String, Long> listings = new ConcurrentHashMap<>();
  private final long began = Stamp.now();
  private volatile boolean spoilt;

  @Override
  public void found(String name, Stamp stamp) {
    if (!spoilt) {
      Stamp before = stamps.put(name, stamp);
      if (!stamp.changedBefore(began) || (before != null && !before.sameAs(stamp))) {
        spoilt = true;
      }
    }
  }

  @Override
  public void listed(String folder, List<String> names) {
    if (!spoilt) {
      long hash = NoOpRecord.hashOf(names);
      Long before = listings.put(folder, hash);
      if (before != null && before != hash) {
        spoilt = true;
      }
    }
  }

  @Override
  public void on(Event event) {
    if (!(event instanceof Event.Printed
        || (event instanceof Event.RoundFinished round && round.ok()))) {
      spoilt = true;
    }
  }

  /**
   * Whether a record may be written: the build did nothing, said nothing, and saw only stamps that
   * any change would alter.
   */
  public boolean allowsRecord() {
    return !spoilt;
  }
}
