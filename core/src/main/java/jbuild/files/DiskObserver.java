package jbuild.files;

/**
 * Is told of every access that {@link Disk} makes. It hears of each just before it happens, so that
 * a watcher can be in place by then and miss no change. It is called from any thread.
 */
public interface DiskObserver {
  /** An observer that does nothing, for a build that does not watch. */
  DiskObserver NONE = new DiskObserver() {};

  /** Called just before the name's stamp is read. */
  default void looking(String name) {}

  /**
   * Called when the name has turned out to be a symbolic link, just before the link is followed.
   */
  default void following(String name) {}

  /** Called with the stamp that was just read for the name. */
  default void found(String name, Stamp stamp) {}

  /**
   * Called in place of the other methods for all that an earlier process saw in a folder, just
   * before that is compared with the disk.
   */
  default void recall(SavedFolder folder) {}

  /** Called just before the folder's entries are read. */
  default void listing(String folder) {}
}
