package jbuild.buildjava.bytecode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import jbuild.api.BuildFile;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.jvm.JavaSource;
import jbuild.jvm.PackagedResources;

/** Compiles sources in this process, from memory to memory. */
final class InMemoryCompiler {
  private static final int MOST_ERRORS = 20;

  private InMemoryCompiler() {}

  /**
   * Compiles the sources, and returns the class files by their internal names.
   *
   * @param sources texts by their files' names
   * @throws BadRequest with javac's messages
   */
  static Map<String, byte[]> compile(Map<String, String> sources, List<Path> jars)
      throws IOException {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    if (javac == null) {
      throw new BadRequest(UserClasses.noCompiler());
    }
    DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
    List<JavaSource> units = new ArrayList<>();
    sources.forEach((name, text) -> units.add(new JavaSource(name, text)));
    try (InMemoryFiles files =
        new InMemoryFiles(javac.getStandardFileManager(messages, null, UTF_8), jars)) {
      List<String> options = List.of("-g", "-proc:none", "-nowarn", "-implicit:none");
      if (!javac.getTask(new StringWriter(), files, messages, options, null, units).call()) {
        String errors =
            messages.getDiagnostics().stream()
                .filter(message -> message.getKind() == Diagnostic.Kind.ERROR)
                .limit(MOST_ERRORS)
                .map(InMemoryCompiler::describe)
                .collect(Collectors.joining("\n"));
        throw errors.isEmpty()
            ? new Place(units.get(0).getName(), 0, 0)
                .error(
                    "the compiler has run out of stack or of memory. The code is nested too deeply, or is too large.")
            : new BadRequest(errors);
      }
      Map<String, byte[]> classes = new TreeMap<>();
      files.classes.forEach((name, bytes) -> classes.put(name, bytes.toByteArray()));
      return classes;
    }
  }

  private static String describe(Diagnostic<? extends JavaFileObject> message) {
    String text = message.getMessage(Locale.ROOT);
    if (!(message.getSource() instanceof JavaSource source) || message.getPosition() < 0) {
      return text;
    }
    int at = (int) Math.min(message.getPosition(), source.text().length());
    int start = source.text().lastIndexOf('\n', at - 1) + 1;
    String before = source.text().substring(start, at);
    String line = source.text().substring(start).lines().findFirst().orElse("");
    Place place = new Place(source.getName(), (int) message.getLineNumber(), before.length() + 1);
    return place + ": " + text + "\n" + line + "\n" + before.replaceAll("[^\t]", " ") + "^";
  }

  /**
   * A file manager that keeps the compiled classes in memory, and lets the compiler see nothing of
   * jbuild's own jar but the API.
   */
  private static final class InMemoryFiles
      extends ForwardingJavaFileManager<StandardJavaFileManager> {
    final Map<String, ByteArrayOutputStream> classes = new HashMap<>();
    private final List<Path> jars;
    private final Path api = PackagedResources.sourceOf(BuildFile.class);

    InMemoryFiles(StandardJavaFileManager standard, List<Path> jars) throws IOException {
      super(standard);
      this.jars = jars;
      standard.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
      standard.setLocationFromPaths(StandardLocation.CLASS_PATH, jars);
    }

    @Override
    public Iterable<JavaFileObject> list(
        Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
        throws IOException {
      if (location != StandardLocation.CLASS_PATH || !packageName.equals(BuildClassLoader.API)) {
        return super.list(location, packageName, kinds, recurse);
      }
      fileManager.setLocationFromPaths(location, List.of(api));
      List<JavaFileObject> found = new ArrayList<>();
      super.list(location, packageName, Set.of(JavaFileObject.Kind.CLASS), recurse)
          .forEach(found::add);
      fileManager.setLocationFromPaths(location, jars);
      return found;
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String className, JavaFileObject.Kind kind, FileObject sibling) {
      return new SimpleJavaFileObject(JavaSource.uri(className), kind) {
        @Override
        public OutputStream openOutputStream() {
          return classes.computeIfAbsent(
              className.replace('.', '/'), name -> new ByteArrayOutputStream());
        }
      };
    }
  }
}
