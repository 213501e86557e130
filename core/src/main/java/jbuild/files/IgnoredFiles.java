package jbuild.files;

/** Says which of a project's files and folders wildcards are to skip. */
@FunctionalInterface
public interface IgnoredFiles {
  /** Skips nothing. */
  IgnoredFiles NONE = (name, folder) -> false;

  /** Whether a name, or a folder around it, is ignored. {@code folder} says what the name is. */
  boolean has(String name, boolean folder);

  /** What the wildcards of the build files in a folder skip. */
  default IgnoredFiles forBuildFolder(String buildFolder) {
    return this;
  }
}
