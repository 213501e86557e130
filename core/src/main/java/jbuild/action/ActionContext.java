package jbuild.action;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import jbuild.event.Event;
import jbuild.files.Names;
import jbuild.graph.WorkerContext;
import jbuild.process.ProcessLaunch;
import jbuild.shell.IndirectProgram;
import org.jspecify.annotations.Nullable;

/**
 * What a running action or oracle can ask of the build. It comes to depend on all that it asks for.
 * Entries are texts as in {@code needs}, with their placeholders filled in. For any thread.
 */
public interface ActionContext {
  /** How the project's files are named. */
  Names names();

  /**
   * The thread that it runs on, for the parts of the Java API that wait or work side by side.
   * Built-in steps do not use it.
   */
  WorkerContext worker();

  /** Builds some entries, depends on them, and returns their files. */
  List<String> need(List<String> entries);

  /** As {@link #need}, for folders of which a tool reads all, also the files that git ignores. */
  List<String> needWithIgnored(List<String> entries);

  /**
   * Whether a step can need a file or a pattern that its rule does not name without closing a
   * cycle.
   */
  boolean canNeed(String entry);

  /** Builds some entries and waits for them, as a rule's {@code after} does. */
  void after(List<String> entries);

  /** The files that some entries stand for, built or not. */
  List<String> glob(List<String> entries);

  /** As {@link #need}, for just the file or the folder with a name. */
  void needFile(String name);

  /** Builds a file, depends on it, and returns its text. */
  String text(String name);

  /**
   * Returns the files that an entry stands for, with a folder or a folder output in place of the
   * files in it.
   */
  List<String> outermost(String entry);

  /** The web page that is made of a source, if one is. */
  @Nullable String pageOf(String source);

  /** The top of the site that a folder of pages lies in. */
  String siteOf(String folder);

  /** Whether a source or a declared output has the name. */
  boolean exists(String name);

  /** The source folders in a folder. */
  List<String> folders(String folder);

  /** An environment variable's value. */
  @Nullable String environment(String name);

  /** A variable's value. */
  @Nullable List<String> variable(String name);

  /**
   * Depends on a program's file. A name with a slash is taken from {@code folder}; any other is
   * looked up on {@code path}, or on the inherited PATH if that is null.
   */
  void program(String program, String folder, @Nullable String path);

  /**
   * As {@link #program}, for one that a command which is about to start reaches indirectly. If the
   * commands write the file themselves, or it is made from the job's outputs, it does not count.
   */
  void indirectProgram(IndirectProgram program, String folder, @Nullable String path);

  /**
   * Reports that the last command has ended, well or not. Only then can it be told which indirect
   * programs the commands wrote themselves.
   */
  void commandsEnded();

  /** Makes the caller run again in every round. */
  void always();

  /** Returns an oracle's answer. The question is given in its stored form. */
  @Nullable Object ask(String oracle, String question);

  /** As {@link #ask}, for questions that are answered side by side. */
  List<@Nullable Object> askAll(String oracle, List<String> questions);

  /** The name of the folder that its commands run in. */
  String folder();

  /**
   * Prepares a process with the rule's folder, environment and remaining time. A job's old outputs
   * are removed first, so that it starts as it would in a clean build.
   *
   * @param commandLine what the user is shown
   */
  ProcessLaunch launch(String commandLine) throws IOException;

  /** Where what it prints goes. */
  OutputStream output();

  /** Sends an event to the user at once, without waiting for the job to end. */
  void report(Event event);

  /**
   * Returns the "needed by" lines for a message: the jobs that wait for this one, nearest first.
   */
  String neededBy();
}
