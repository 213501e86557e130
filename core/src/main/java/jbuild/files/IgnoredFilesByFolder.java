package jbuild.files;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * What git ignores, for the build files that say {@code gitignore}, each as it would see that
 * alone.
 */
public final class IgnoredFilesByFolder implements IgnoredFiles {
  private final Map<String, IgnoredFiles> byBuildFolder = new HashMap<>();

  /**
   * Takes the folders of those build files.
   *
   * @param aboutToRead is told the name of each file that decides what is ignored, be it there or
   *     not
   */
  public IgnoredFilesByFolder(Set<String> buildFolders, Names names, Consumer<String> aboutToRead) {
    for (String buildFolder : buildFolders) {
      Names own = buildFolder.equals(".") ? names : new Names(names.path(buildFolder));
      GitIgnore git = new GitIgnore(own, file -> aboutToRead.accept(names.of(own.path(file))));
      byBuildFolder.put(
          buildFolder, (name, folder) -> git.has(names.from(buildFolder, name), folder));
    }
  }

  @Override
  public boolean has(String name, boolean folder) {
    return forBuildFolder(".").has(name, folder);
  }

  @Override
  public IgnoredFiles forBuildFolder(String buildFolder) {
    return byBuildFolder.getOrDefault(buildFolder, NONE);
  }
}
