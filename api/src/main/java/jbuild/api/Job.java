package jbuild.api;

import java.nio.file.Path;
import java.util.List;

/** One run of a rule or a task. */
public interface Job extends Context {
  /** The first of its inputs. */
  Path in();

  /** The files that its rule's {@code from} gave it. They are built. */
  List<Path> inputs();

  /** The first of its outputs. */
  Path out();

  /** The outputs that its rule declares. */
  List<Path> outputs();

  /** What a wildcard matched, counting from 1. */
  String match(int wildcard);

  /** What follows {@code --} on the command line. */
  List<String> args();

  /**
   * Replaces a file in one step, or leaves it alone if it has that text already. A file that the
   * rule does not declare becomes one of its outputs.
   */
  void write(Object path, String text);

  /** As {@link #write(Object, String)}, for bytes. */
  void write(Object path, byte[] bytes);

  /** Needs a file, and replaces another with a copy of it in one step. */
  void copy(Object source, Object path);

  /**
   * Tells of something to be mended. Every build shows it, until the job runs without saying so.
   */
  void warn(String message);

  /** Declares more outputs, best before they are written. Patterns do not see them. */
  void produces(Object... paths);

  /** Depends on the files that a Make-style file lists, as ones that it has already read. */
  void depfile(Object path);

  /**
   * Needs some files, and returns those that have changed since it last succeeded. Its old outputs
   * then stay, to be brought up to date. Where those cannot be built upon, it returns all the
   * files.
   */
  List<Path> changed(Object... files);
}
