package jbuild.api;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/**
 * What an action or an oracle can ask for. Whatever it asks for, it depends on. These methods throw
 * only unchecked exceptions. If something that it needs fails, so does it, whatever it catches.
 */
public interface Context {
  /** Builds files, folders, patterns, rules or tasks side by side, and depends on them. */
  void need(Object... inputs);

  /** Builds them, without depending on them. */
  void after(Object... inputs);

  /** Needs a file, and returns its text: UTF-8, or UTF-16 with a byte-order mark. */
  String read(Object path);

  /** Whether a source is there or a rule declares the path. It builds nothing. */
  boolean exists(Object path);

  /** The sources and declared outputs that some patterns match. It depends on just their names. */
  List<Path> glob(Object... patterns);

  /** The source folders right inside a folder, sorted, less those that begin with a dot. */
  List<Path> folders(Object folder);

  /** The value of an environment variable. */
  String env(String name, String fallback);

  /** The value of a variable, which may come from the command line alone. A list is joined. */
  String var(String name);

  /** As {@link #var(String)}, with a value for when nothing gives one. */
  String var(String name, String fallback);

  /** An oracle's answer. */
  <Q, A> A ask(Oracle<Q, A> oracle, Q question);

  /** An oracle's answers to some questions, in their order. They are worked out side by side. */
  <Q, A> List<A> askAll(Oracle<Q, A> oracle, Collection<Q> questions);

  /** Makes it run again in every round. */
  void alwaysRerun();

  /** The absolute form of a path. */
  Path path(Object path);

  /** Prepares a command from texts, paths, numbers and lists. It depends on the program. */
  Command command(Object program, Object... arguments);

  /** Prepares a script for {@code sh -e}, which gets the arguments as {@code "$1"} and so on. */
  Command shell(String script, Object... arguments);

  /** Does something for each item, side by side in job slots, and returns the results in order. */
  <T, R> List<R> parallel(Collection<T> items, Each<T, R> work);

  /** Waits for some units of a resource, and holds them while it does something. */
  void using(Resource resource, int units, Block work);

  /** Does something, and while that throws does it up to so many more times. */
  void retry(int retries, Block work);

  /** Has something done if it fails or is cancelled. The last one given is done first. */
  void onFailure(Block cleanUp);

  /** A new, empty folder that is removed when it ends. */
  Path tempFolder();

  /** A new, empty file that is removed when it ends. */
  Path tempFile(String suffix);

  /** Tells the user something. */
  void log(Level level, String message);

  /** How much a message matters. */
  enum Level {
    /** Shown with {@code -v}. */
    DEBUG,
    /** Part of the job's output, like all that it prints. */
    INFO,
    /** Shown at once, as a warning. */
    WARNING
  }

  /** Some code that may throw. */
  @FunctionalInterface
  interface Block {
    /** Does it. */
    void run() throws Exception;
  }

  /** Some code for one item, which may throw. */
  @FunctionalInterface
  interface Each<T, R> {
    /** Does it, and returns its result. */
    R apply(T item) throws Exception;
  }
}
