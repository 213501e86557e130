package jbuild.api;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A rule or a task as it is being declared. Each method stands for the key of jbuild.toml that has
 * its name, so a text may hold wildcards and placeholders, or name a rule. A {@code Path} is plain.
 */
public interface Rule {
  /** Adds inputs. With wildcards in {@link #to} there is a job for each file that they match. */
  Rule from(Object... inputs);

  /** Adds outputs. One that ends in a slash is a folder. */
  Rule to(Object... outputs);

  /** For a rule without inputs: it makes the files, named from the project, that pass a test. */
  Rule matching(Predicate<String> test);

  /** Adds inputs that are not among {@link Job#inputs}. */
  Rule needs(Object... inputs);

  /** Adds what is built first, although a change in it reruns nothing. */
  Rule after(Object... inputs);

  /** Names the Make-style file in which the action lists what it read. */
  Rule depfile(Object path);

  /** Sets an environment variable for its commands. */
  Rule env(String name, String value);

  /** Reruns its jobs when an inherited environment variable changes. */
  Rule env(String name);

  /** Sets the working folder of its commands. */
  Rule cwd(Object folder);

  /** Limits the time of each try. Commands are ended, and the action is interrupted. */
  Rule timeout(Duration limit);

  /** Gives a failing job so many more tries. */
  Rule retries(int count);

  /** Puts its jobs into a pool. */
  Rule pool(String name);

  /** Says which of two rules that could make a file does: the higher. The default is 0. */
  Rule priority(int priority);

  /** Says whether its wildcards match names that begin with a dot. */
  Rule dotfiles(boolean match);

  /** With false, a job that has started finishes although its inputs changed. */
  Rule cancel(boolean allowed);

  /** With false, its results are never put into a cache, nor taken from one. */
  Rule cache(boolean allowed);

  /** With false, its shell commands are never sent to a cluster. */
  Rule remote(boolean allowed);

  /**
   * With true, a task has one job for each file of its {@code from}, which is skipped while all
   * that it used is as when it last succeeded.
   */
  Rule each(boolean perFile);

  /** With true, a task is skipped while all that it used is as when it last succeeded. */
  Rule once(boolean skip);

  /**
   * Makes a task of shell commands a service, which is up once it prints a text; "" for at once.
   */
  Rule service(String ready);

  /** Sets its line in {@code --list}. */
  Rule help(String text);

  /** Gives it an action in Java. */
  Rule run(Action action);

  /** Gives it shell commands, with placeholders, that run in turn. */
  Rule run(String... commands);

  /** Gives it a built-in action: {@code "copy"}, {@code "markdown"} or {@code "javac"}. */
  Rule step(String name);

  /** For the markdown step: names the Mustache template. */
  Rule template(Object path);

  /** For the markdown step: offers some pages to the template, as a list with a name. */
  Rule list(String name, Object... pages);

  /** For the javac step: adds jars, folders, patterns and rules to compile against. */
  Rule classpath(Object... entries);

  /** For the javac step: adds options for the compiler. */
  Rule options(String... words);

  /** With true, its jobs depend on all that tracing sees their commands read or look for. */
  Rule trace(boolean on);

  /** With true, its jobs' old outputs and by-products stay in place for the tool to update. */
  Rule incremental(boolean on);

  /** With true, its commands share jbuild's slots through GNU Make's jobserver protocol. */
  Rule jobserver(boolean on);

  /** Gives it an action that does up to {@code most} of its waiting jobs in one run. */
  Rule batch(int most, Batch action);

  /**
   * Gives it jobs that are found while building. The finder maps each output, which must match
   * {@link #to}, to a value, and there is one job for each. The finder runs again when what it used
   * changes, and a job when its value or what it used does. A value is of a kind that an oracle may
   * answer with.
   */
  <V> Rule jobs(Finder<V> finder, ValueAction<V> action);

  /** What a job does. It is serializable only so that jbuild can find its code. */
  @FunctionalInterface
  interface Action extends Serializable {
    /** Does the job, or throws. */
    void run(Job job) throws Exception;
  }

  /** Finds a rule's jobs. */
  @FunctionalInterface
  interface Finder<V> extends Serializable {
    /** Returns a value for each output, or throws. */
    Map<String, V> find(Context context) throws Exception;
  }

  /** What a job does that a {@link Finder} has found. */
  @FunctionalInterface
  interface ValueAction<V> extends Serializable {
    /** Does the job, or throws. */
    void run(Job job, V value) throws Exception;
  }

  /** What several jobs do together. */
  @FunctionalInterface
  interface Batch extends Serializable {
    /** Does all the jobs, or throws and fails them all. */
    void run(List<Job> jobs) throws Exception;
  }
}
