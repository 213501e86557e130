package jbuild.files;

import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The folder of a build file, which is the project's own or one that is included. All of them share
 * one graph, in which a file is named from the project's folder, and a rule, a variable or a pool
 * of an included folder is named FOLDER:NAME. This class turns what a build file says into those
 * names. For the project's own folder it changes nothing.
 */
public final class BuildFolder {
  /** The project's own folder. */
  public static final BuildFolder TOP = new BuildFolder(".", Set.of(), Set.of());

  private final String name;
  private final Set<String> rules;
  private final Set<String> includedFolders;

  /**
   * Describes an included folder. The sets may grow until all build files have been read.
   *
   * @param rules the names of its rules and tasks, as its build files have them
   * @param includedFolders the names of all the folders that are included in the project
   */
  public BuildFolder(String name, Set<String> rules, Set<String> includedFolders) {
    this.name = name;
    this.rules = rules;
    this.includedFolders = includedFolders;
  }

  /** Its name among the project's files. */
  public String name() {
    return name;
  }

  /** Whether it is the project's own folder. */
  public boolean isTop() {
    return this == TOP;
  }

  /** Whether a name is this folder's, or lies in it. */
  public boolean holds(String file) {
    return isTop() ? !Names.isOutside(file) : file.equals(name) || file.startsWith(name + "/");
  }

  /** The graph's name for a rule, a variable or a pool that its build file declares. */
  public String qualify(String own) {
    return isTop() ? own : name + ":" + own;
  }

  /** The reverse of {@link #qualify}. */
  public String unqualify(String qualified) {
    return isTop() || !qualified.startsWith(name + ":")
        ? qualified
        : qualified.substring(name.length() + 1);
  }

  /** Rewrites a path of its build file as one from the project's folder. It is not normalised. */
  public String path(String written) {
    return isTop() || written.startsWith("/") ? written : name + "/" + written;
  }

  /** As {@link #path}, for a pattern. */
  public String pattern(String written) {
    return isTop() || written.isEmpty() || written.startsWith("/")
        ? written
        : Glob.writtenIn(name, written);
  }

  /** As {@link #pattern}, for an entry that may also name a rule, or be an exclusion. */
  public String entry(String written) {
    if (isTop()) {
      return written;
    }
    boolean excludes = written.startsWith("!");
    String text = excludes ? written.substring(1) : written;
    String rule = ruleNamed(text);
    return (excludes ? "!" : "") + (rule == null ? pattern(text) : rule);
  }

  /**
   * The graph's name for a text that names one of this folder's rules, or has the form FOLDER:NAME
   * with an included folder. For any other text it is null.
   */
  public @Nullable String ruleNamed(String text) {
    if (rules.contains(text)) {
      return qualify(text);
    } else if (text.startsWith("./") || text.indexOf('\0') >= 0) {
      return null;
    }
    for (int colon = text.indexOf(':'); colon > 0; colon = text.indexOf(':', colon + 1)) {
      String folder = Path.of(name).resolve(text.substring(0, colon)).normalize().toString();
      if (includedFolders.contains(folder)) {
        return folder + text.substring(colon);
      }
    }
    return null;
  }
}
