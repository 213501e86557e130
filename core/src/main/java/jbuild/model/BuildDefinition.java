package jbuild.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import jbuild.action.OracleDefinition;
import jbuild.files.BuildFolder;
import jbuild.files.Names;
import jbuild.variables.Variable;

/**
 * All that a project's build files declare, after it has been checked. Rules, variables, pools and
 * oracles are under the names that the graph has for them.
 *
 * @param defaults by the name of each build file's folder, what is built there when no target is
 *     named
 * @param gitignore the folders of the build files whose wildcards skip the sources that git ignores
 */
public record BuildDefinition(
    Map<String, Rule> rules,
    Map<String, Variable> variables,
    Map<String, Integer> pools,
    Map<String, OracleDefinition> oracles,
    Map<String, DefaultTargets> defaults,
    SharingSettings sharing,
    Set<String> gitignore) {
  /** The innermost build file's folder that holds a name. */
  public BuildFolder folderAround(String name) {
    return Names.upwards(name)
        .map(defaults::get)
        .filter(Objects::nonNull)
        .map(DefaultTargets::folder)
        .findFirst()
        .orElse(BuildFolder.TOP);
  }

  /**
   * The folders whose default targets are built when none is named in a folder: that one and,
   * unless it gives its own {@code default}, those that it includes, and so on.
   *
   * @param all whether to go on through a folder that gives its own
   */
  public Set<BuildFolder> defaultFolders(BuildFolder folder, boolean all) {
    Set<BuildFolder> found = new LinkedHashSet<>();
    Deque<String> todo = new ArrayDeque<>();
    for (String next = folder.name(); next != null; next = todo.poll()) {
      DefaultTargets one = requireNonNull(defaults.get(next));
      if (found.add(one.folder()) && (all || one.given() == null)) {
        todo.addAll(one.included());
      }
    }
    return found;
  }
}
