package jbuild.event;

/** Receives a build's events: one at a time, but from any of its threads. */
@FunctionalInterface
public interface Listener {
  /** Takes an event. The thread that reports it waits meanwhile. */
  void on(Event event);

  /** A listener that tells this one, and then another. */
  default Listener and(Listener next) {
    return event -> {
      on(event);
      next.on(event);
    };
  }

  /** Reports something that the user should know, and that fails nothing. */
  default void warn(String text) {
    on(new Event.Warning(text));
  }
}
