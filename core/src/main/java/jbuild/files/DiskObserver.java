package jbuild.files;

import java.util.List;

/**
 * Is told of every look at the disk just before it happens, so that a watcher can be in place by
 * then and no change is missed. Called from any thread.
 */
public interface DiskObserver {
  /** For a build that does not watch. */
  DiskObserver NONE = new DiskObserver() {};

  /** The name's state is about to be read. */
  default void looking(String name) {}

  /** The name, which was just looked at, is a symbolic link that is about to be followed. */
  default void following(String name) {}

  /** The name was just looked at. */
  default void found(String name, Stamp stamp) {}

  /** The folder's entries were just read. */
  default void listed(String folder, List<String> entries) {}

  /** The folder's entries are about to be read. */
  default void listing(String folder) {}
}
