package jbuild.api;

import java.nio.file.Path;
import java.time.Duration;

/** Takes a build's declarations. It can be used only while {@link BuildFile#define} runs. */
public interface Rules {
  /** Begins a rule, which makes files. */
  Rule rule(String name);

  /** Begins a task, which makes none and runs when asked for. Without an action it is an alias. */
  Rule task(String name);

  /** Says what is built when no target is named. */
  void defaults(Object... targets);

  /**
   * Joins the build files of some folders to this graph. Their rules are then called FOLDER:NAME.
   */
  void include(Object... folders);

  /** With true, wildcards skip the sources that git ignores, and do not enter such folders. */
  void gitignore(boolean skip);

  /** Declares a pool, of whose jobs at most {@code size} run at once. */
  void pool(String name, int size);

  /** Declares a variable, unless jbuild.toml does, and returns its value. */
  String var(String name, String fallback);

  /** The value of an environment variable. */
  String env(String name, String fallback);

  /** The text of a source file. Under {@code --watch} a change in it declares the rules again. */
  String read(Object path);

  /** The absolute form of a path. */
  Path path(Object path);

  /**
   * Declares a question that is asked afresh in every round. Its users rerun only when the answer
   * differs. Questions and answers are values: texts, numbers, paths, enums, records, optionals,
   * lists, sets and maps of those, or anything serializable.
   */
  <Q, A> Oracle<Q, A> oracle(String name, Oracle.Answerer<Q, A> answerer);

  /** As {@link #oracle}, but the answer is stored until its code, or what that used, changes. */
  <Q, A> Oracle<Q, A> cachedOracle(String name, Oracle.Answerer<Q, A> answerer);

  /**
   * Declares a value of any type that is computed once for each question and kept in memory. Its
   * users depend on its code, and on all that it used.
   */
  <Q, A> Oracle<Q, A> shared(String name, Oracle.Answerer<Q, A> answerer);

  /** Declares a resource of which so many units can be held at once. */
  Resource resource(String name, int units);

  /** Declares a resource of which so many units can be taken in any span of {@code period}. */
  Resource rateLimit(String name, int units, Duration period);
}
