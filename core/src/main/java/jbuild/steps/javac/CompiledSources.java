package jbuild.steps.javac;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import jbuild.errors.Failure;
import jbuild.jvm.JavaSource;

/**
 * What one run of the compiler made of some sources, or what it would make. It never changes.
 *
 * @param classes by their paths within a jar
 * @param origins the name of each class's source, by the same paths
 * @param messages what the compiler printed
 * @param intersections the sources whose classes depend on the order in which javac met some names
 */
record CompiledSources(
    SortedMap<String, byte[]> classes,
    Map<String, String> origins,
    String messages,
    Map<String, IntersectionTypes.Order> intersections) {

  /**
   * Compiles some sources.
   *
   * @param others the classes of the module's other sources
   * @param errors gets the messages if the sources do not compile
   */
  static CompiledSources of(
      Compilation compilation,
      List<JavaSource> sources,
      Map<String, byte[]> others,
      OutputStream errors)
      throws IOException {
    Map<String, String> origins = new HashMap<>();
    Map<String, IntersectionTypes.Order> intersections = new HashMap<>();
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    try {
      SortedMap<String, byte[]> classes =
          compilation.run(
              sources,
              Map.of(),
              others,
              messages,
              task -> {
                task.addTaskListener(originsListener(task, origins));
                task.addTaskListener(new IntersectionTypes(task, intersections));
              });
      return new CompiledSources(classes, origins, messages.toString(UTF_8), intersections);
    } catch (Failure e) {
      messages.writeTo(errors);
      throw e;
    }
  }

  private static TaskListener originsListener(JavacTask task, Map<String, String> origins) {
    return new TaskListener() {
      @Override
      public void finished(TaskEvent event) {
        if (event.getKind() == TaskEvent.Kind.GENERATE) {
          String source = event.getSourceFile().getName();
          String type =
              Compilation.isModuleInfo(source)
                  ? "module-info"
                  : task.getElements().getBinaryName(event.getTypeElement()).toString();
          origins.put(type.replace('.', '/') + ".class", source);
        }
      }
    };
  }

  /** The classes of those sources whose names pass a test. */
  SortedMap<String, byte[]> classesOf(Predicate<String> sources) {
    SortedMap<String, byte[]> chosen = new TreeMap<>(classes);
    chosen.keySet().removeIf(path -> !sources.test(requireNonNull(origins.get(path))));
    return chosen;
  }
}
