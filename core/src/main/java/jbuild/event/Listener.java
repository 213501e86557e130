package jbuild.event;

/** Receives a build's events: one at a time, but from any of its threads. */
@FunctionalInterface
public interface Listener {
  /** Handles an event. The thread that reports it waits until this returns. */
  void on(Event event);

  /** Returns a listener that passes each event to this one, and then to {@code next}. */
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
