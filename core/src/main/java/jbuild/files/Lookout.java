package jbuild.files;

/**
 * Is told of every look at the disk just before it happens, so that a watcher can be in place by
 * then and no change is missed. Called from any thread.
 */
public interface Lookout {
  /** For a build that does not watch. */
  Lookout NONE = new Lookout() {};

  /** The name's state is about to be read. */
  default void looking(String name) {}

  /** The name, which was just looked at, is a symbolic link that is about to be followed. */
  default void following(String name) {}

  /** The name, which was just looked at, does or does not lead to a file. */
  default void found(String name, boolean file) {}

  /** The folder's entries are about to be read. */
  default void listing(String folder) {}
}
