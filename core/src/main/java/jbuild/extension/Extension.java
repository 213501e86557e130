package jbuild.extension;

import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import jbuild.api.Rules;
import jbuild.files.Names;

/**
 * A module that turns a table of jbuild.toml into rules, through the API that Build.java has. It is
 * found with {@link ServiceLoader}. Its oracles take texts as questions, and its actions write only
 * through the API.
 */
public interface Extension {
  /** The name of its table. */
  String table();

  /**
   * The table's keys, each with its default, which is a String, a Long or a Boolean and gives the
   * key's type.
   */
  Map<String, Object> keys();

  /**
   * A number that differs whenever the same files would give other results. It stands for the
   * module's code.
   */
  long version();

  /**
   * Declares the rules. They must follow from the table alone, since a build with nothing to do
   * does not call this.
   */
  void define(Rules rules, ExtensionTable table);

  /** The extensions that are packed with this program. */
  static List<Extension> all() {
    return ServiceLoader.load(Extension.class, Extension.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .toList();
  }

  /**
   * Whether a file or a folder has a name that no pattern matches, such as {@code .git} or an
   * editor's backup. No output may have one.
   */
  static boolean isPassedOver(String name) {
    return Names.isNoise(name);
  }
}
