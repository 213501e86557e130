package jbuild.buildjava.bytecode;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.files.Disk;
import jbuild.jvm.PackagedResources;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/**
 * The classes that the user wrote, as opposed to those of the JDK, of jbuild and of jars. It
 * compiles and loads them, and gives their bytecode to the analyses in this package.
 */
public final class UserClasses implements AutoCloseable {
  /** The internal name of the interface that a Java build implements. */
  static final String BUILD_FILE = "jbuild/api/BuildFile";

  /** Raise this whenever the same sources would give other cached classes. */
  private static final int CACHE_VERSION = 1;

  private final ClassLoader loader;
  private final Function<String, byte @Nullable []> bytes;
  private final Set<String> roots;
  private final long jars;
  private final Map<String, Optional<ClassNode>> parsed = new ConcurrentHashMap<>();
  private final StaticInitializers initializers = new StaticInitializers(this);

  private UserClasses(
      ClassLoader loader, Function<String, byte @Nullable []> bytes, Set<String> roots, long jars) {
    this.loader = loader;
    this.bytes = bytes;
    this.roots = roots;
    this.jars = jars;
  }

  /**
   * Compiles sources, or takes their classes from a cache.
   *
   * @param sources texts by their files' names
   * @param jars the jars' paths, with hashes of their contents
   * @param keep whether the cache may be written
   * @throws BadRequest if they do not compile
   */
  public static UserClasses compile(
      Map<String, String> sources, Map<Path, Long> jars, Path cache, boolean keep)
      throws IOException {
    Hash ofJars = new Hash();
    jars.values().forEach(ofJars::add);
    Hash all = new Hash().add(CACHE_VERSION).add(Runtime.version().feature()).add(ofJars.value());
    all.add(String.valueOf(UserClasses.class.getPackage().getImplementationVersion()));
    sources.forEach((name, text) -> all.add(name).add(text));
    String key = Long.toHexString(all.value());
    Map<String, byte[]> classes = ClassCache.read(cache, key);
    if (classes == null) {
      if (ModuleLayer.boot().findModule("java.compiler").isEmpty()) {
        throw new BadRequest(noCompiler());
      }
      classes = InMemoryCompiler.compile(sources, List.copyOf(jars.keySet()));
      classes.replaceAll((name, classFile) -> SerializableLambdas.rewrite(classFile));
      if (keep) {
        ClassCache.write(cache, key, classes);
      }
    }
    List<URL> urls = new ArrayList<>();
    for (Path jar : jars.keySet()) {
      urls.add(jar.toUri().toURL());
    }
    return new UserClasses(
        new BuildClassLoader(classes, urls.toArray(URL[]::new)),
        classes::get,
        classes.keySet(),
        ofJars.value());
  }

  static String noCompiler() {
    return "Build.java must be compiled, but the Java at "
        + System.getProperty("java.home")
        + " has no compiler. Install a JDK, and point JAVA_HOME at it.";
  }

  /**
   * Finds the user's classes of a program that embeds jbuild: those from the same jar as {@code
   * main}, and those from any folder but jbuild's own. All other jars on the class path count as
   * its libraries.
   */
  public static UserClasses around(Class<?> main, Disk disk) {
    ClassLoader loader = main.getClassLoader();
    Path home = PackagedResources.sourceOf(main);
    Hash jars = new Hash();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path path = Path.of(entry).toAbsolutePath();
      if (Files.isRegularFile(path) && !path.equals(home)) {
        jars.add(disk.look(disk.names().of(path)).value());
      }
    }
    Set<String> roots = Set.of(main.getNestHost().getName().replace('.', '/'));
    return new UserClasses(loader, name -> readOwn(name, loader, home), roots, jars.value());
  }

  /** For code that is part of jbuild: none of the classes in a loader count as the user's. */
  public static UserClasses none(ClassLoader loader) {
    return new UserClasses(loader, name -> null, Set.of(), 0);
  }

  private static byte @Nullable [] readOwn(String name, ClassLoader loader, Path home) {
    try {
      Class<?> type = Class.forName(name.replace('/', '.'), false, loader);
      if (isJdk(type)) {
        return null;
      }
      Path source = PackagedResources.sourceOf(type);
      boolean own =
          source.equals(home)
              || (Files.isDirectory(source)
                  && !source.equals(PackagedResources.sourceOf(UserClasses.class)));
      try (InputStream in =
          own && !type.getPackageName().equals(BuildClassLoader.API)
              ? loader.getResourceAsStream(name + ".class")
              : null) {
        return in == null ? null : in.readAllBytes();
      }
    } catch (ClassNotFoundException | LinkageError | IOException e) {
      return null;
    }
  }

  static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
  }

  /** The loader of the user's classes. */
  public ClassLoader loader() {
    return loader;
  }

  /** Whether the class with this binary name is one of the user's. */
  public boolean has(String className) {
    return node(className.replace('.', '/')) != null;
  }

  /** The binary names of the user's top-level classes that have the given simple name. */
  public List<String> named(String simpleName) {
    return roots.stream()
        .filter(name -> name.equals(simpleName) || name.endsWith("/" + simpleName))
        .map(name -> name.replace('/', '.'))
        .toList();
  }

  long jars() {
    return jars;
  }

  /**
   * Parses one of the user's classes, by its internal name and without debug information. Returns
   * null for any other class.
   */
  @Nullable ClassNode node(String name) {
    if (name.startsWith("java/") || name.startsWith("[")) {
      return null;
    }
    return parsed.computeIfAbsent(name, this::parse).orElse(null);
  }

  private Optional<ClassNode> parse(String name) {
    byte[] classFile = bytes.apply(name);
    if (classFile == null) {
      return Optional.empty();
    }
    ClassNode node = new ClassNode();
    new ClassReader(classFile).accept(node, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    return Optional.of(node);
  }

  /**
   * All the user's classes. If they were not compiled here, only the main class's nest is known.
   */
  List<ClassNode> all() {
    Set<String> names = new TreeSet<>(roots);
    for (String root : roots) {
      ClassNode node = node(root);
      names.addAll(node == null || node.nestMembers == null ? List.of() : node.nestMembers);
    }
    return names.stream().flatMap(name -> Stream.ofNullable(node(name))).toList();
  }

  /** The class, and those of its superclasses and interfaces that are the user's. */
  List<ClassNode> lineage(ClassNode type) {
    List<ClassNode> lineage = new ArrayList<>(List.of(type));
    for (int i = 0; i < lineage.size(); i++) {
      for (String parent : parents(lineage.get(i))) {
        ClassNode node = node(parent);
        if (node != null && !lineage.contains(node)) {
          lineage.add(node);
        }
      }
    }
    return lineage;
  }

  /** Whether a class is the build itself, whose fields and methods serve many unrelated actions. */
  boolean isBuild(ClassNode type) {
    return lineage(type).stream().anyMatch(node -> node.interfaces.contains(BUILD_FILE));
  }

  static List<String> parents(ClassNode type) {
    return Stream.concat(Stream.ofNullable(type.superName), type.interfaces.stream()).toList();
  }

  /**
   * Whether a class that is not the user's belongs to a library, as opposed to the JDK or the API.
   */
  boolean isInJar(String name) {
    if (!name.startsWith("javax/")) {
      return !name.matches("(\\[|java/|jdk/|jbuild/api/).*");
    }
    try {
      return !isJdk(load(name));
    } catch (ClassNotFoundException | LinkageError e) {
      return true;
    }
  }

  StaticInitializers initializers() {
    return initializers;
  }

  /** Whether the classes were compiled here, so that {@link #all} is complete. */
  boolean isWhole() {
    return loader instanceof BuildClassLoader;
  }

  /** Loads a class by its internal name, without initialising it. */
  Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(name.replace('/', '.'), false, loader);
  }

  @Override
  public void close() throws IOException {
    if (loader instanceof BuildClassLoader own) {
      own.close();
    }
  }
}
