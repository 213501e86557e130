package jbuild.steps.javac;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import jbuild.errors.Failure;
import jbuild.files.FileTrees;
import jbuild.files.Names;
import jbuild.jvm.JavaSource;

/**
 * Runs the Java compiler in this process, with a temporary folder for its output.
 *
 * @param classPath the jars and folders to compile against, which for a module are its module path
 */
record Compilation(List<Path> classPath, List<String> options) {
  static boolean isModular(List<JavaSource> sources) {
    return sources.stream().anyMatch(source -> isModuleInfo(source.getName()));
  }

  static boolean isModuleInfo(String name) {
    return Names.last(name).equals("module-info.java");
  }

  static JavaCompiler compiler() {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    if (javac == null) {
      throw new Failure(
          "the javac step needs a JDK, and this Java has no compiler. Set JAVA_HOME to a JDK.");
    }
    return javac;
  }

  /**
   * The files that the compiler makes of some sources, by their paths within a jar.
   *
   * @param resources what annotation processors find in the output folder, and may add to
   * @param classes those of the module's other sources, if only some are compiled
   * @param observer is shown the task before it starts
   */
  SortedMap<String, byte[]> run(
      List<JavaSource> sources,
      Map<String, byte[]> resources,
      Map<String, byte[]> classes,
      OutputStream messages,
      Consumer<JavacTask> observer)
      throws IOException {
    JavaCompiler javac = compiler();
    Path folder = Files.createTempDirectory("jbuild-javac-");
    PrintWriter out = new PrintWriter(new OutputStreamWriter(messages, UTF_8));
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, Locale.ROOT, UTF_8)) {
      for (Map.Entry<String, byte[]> resource : resources.entrySet()) {
        Path file = folder.resolve(resource.getKey());
        Files.createDirectories(file.getParent());
        Files.write(file, resource.getValue());
      }
      boolean modular = isModular(sources);
      files.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(folder));
      files.setLocationFromPaths(StandardLocation.CLASS_PATH, modular ? List.of() : classPath);
      files.setLocationFromPaths(
          modular ? StandardLocation.MODULE_PATH : StandardLocation.SOURCE_PATH,
          modular ? classPath : List.of());
      JavaFileManager all =
          classes.isEmpty() ? files : new ClassesInMemory(files, classes, modular);
      JavacTask task = (JavacTask) javac.getTask(out, all, null, options, null, sources);
      task.addTaskListener(
          new TaskListener() {
            @Override
            public void started(TaskEvent event) {
              if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
              }
            }
          });
      observer.accept(task);
      if (!task.call()) {
        throw new Failure("it does not compile");
      }
      return read(folder);
    } catch (Failure e) {
      throw e;
    } catch (RuntimeException e) {
      throw new Failure("javac failed: " + (e.getCause() == null ? e.getMessage() : e.getCause()));
    } finally {
      out.flush();
      FileTrees.delete(folder);
    }
  }

  private static SortedMap<String, byte[]> read(Path folder) throws IOException {
    SortedMap<String, byte[]> made = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file :
          all.filter(path -> Files.isRegularFile(path) && !path.toString().endsWith(".java"))
              .toList()) {
        made.put(
            folder.relativize(file).toString().replace(File.separatorChar, '/'),
            Files.readAllBytes(file));
      }
    }
    return made;
  }
}
