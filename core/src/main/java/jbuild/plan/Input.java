package jbuild.plan;

/** What one entry of {@code from}, {@code needs} or {@code after}, or one target, stands for. */
public sealed interface Input permits Input.Named, Input.Task, FileSet {
  /** A file or a folder that must be there. */
  record Named(String name) implements Input {}

  /** A task, by its name. */
  record Task(String name) implements Input {}
}
