package jbuild.buildjava.bytecode;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.Map;
import jbuild.api.BuildFile;

/**
 * Loads a build's classes and jars. They see the JDK and the API, and none of jbuild's libraries.
 */
final class BuildClassLoader extends URLClassLoader {
  static final String API = BuildFile.class.getPackageName();

  private final Map<String, byte[]> classes;

  BuildClassLoader(Map<String, byte[]> classes, URL[] jars) {
    super("build", jars, ClassLoader.getPlatformClassLoader());
    this.classes = classes;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (name.startsWith(API + ".")) {
      return Class.forName(name, false, BuildFile.class.getClassLoader());
    }
    byte[] bytes = classes.get(name.replace('.', '/'));
    return bytes == null ? super.findClass(name) : defineClass(name, bytes, 0, bytes.length);
  }
}
