package jbuild.steps.javac;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardLocation;
import jbuild.jvm.JavaSource;

/** Shows the compiler the classes of a module's other sources, ahead of those of its libraries. */
final class ClassesInMemory extends ForwardingJavaFileManager<JavaFileManager> {
  private static final class ClassFile extends SimpleJavaFileObject {
    private final String path;
    private final byte[] bytes;

    ClassFile(String path, byte[] bytes) {
      super(JavaSource.uri(path), Kind.CLASS);
      this.path = path;
      this.bytes = bytes;
    }

    @Override
    public InputStream openInputStream() {
      return new ByteArrayInputStream(bytes);
    }
  }

  private final SortedMap<String, byte[]> classes;
  private final Location home;

  /**
   * Adds classes to what a file manager lists.
   *
   * @param classes by their paths within a jar
   * @param modular whether they belong to a named module, which the compiler looks for in its
   *     output
   */
  ClassesInMemory(JavaFileManager files, Map<String, byte[]> classes, boolean modular) {
    super(files);
    this.classes = new TreeMap<>(classes);
    this.home = modular ? StandardLocation.CLASS_OUTPUT : StandardLocation.CLASS_PATH;
  }

  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    Iterable<JavaFileObject> others = super.list(location, packageName, kinds, recurse);
    if (!location.equals(home) || !kinds.contains(JavaFileObject.Kind.CLASS)) {
      return others;
    }
    String folder = packageName.isEmpty() ? "" : packageName.replace('.', '/') + "/";
    List<JavaFileObject> found = new ArrayList<>();
    classes
        .subMap(folder, folder + Character.MAX_VALUE)
        .forEach(
            (path, bytes) -> {
              if (recurse || path.indexOf('/', folder.length()) < 0) {
                found.add(new ClassFile(path, bytes));
              }
            });
    others.forEach(found::add);
    return found;
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    return file instanceof ClassFile own
        ? own.path.substring(0, own.path.lastIndexOf('.')).replace('/', '.')
        : super.inferBinaryName(location, file);
  }
}
