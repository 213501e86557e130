package jbuild.steps.javac;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import jbuild.files.Names;
import jbuild.session.ProjectCase;
import jbuild.session.TestProject;
import org.junit.jupiter.api.BeforeEach;

/** A module in src/ that the javac step builds, with plain javac as the judge. */
abstract class ModuleCase extends ProjectCase {
  /** So many sources that no edit in these tests affects half of the module. */
  private static final int FILLERS = 30;

  private List<String> options = List.of();

  /** What the job printed when it last ran. */
  String printed = "";

  @BeforeEach
  void writeFillers() {
    for (int i = 0; i < FILLERS; i++) {
      source("z/Filler" + i, "class Filler" + i + " {}");
    }
    options();
  }

  void options(String... words) {
    options = List.of(words);
    project.rules(
        """
        [rule.module]
        from = "src/**"
        to = "module.jar"
        step = "javac"
        classpath = "lib/*.jar"
        options = [%s]
        """
            .formatted(
                options.stream().map(word -> "'" + word + "'").collect(Collectors.joining(","))));
  }

  /** Writes a source such as "a/A", below the line that names its package. */
  void source(String type, String text) {
    project.write("src/" + type + ".java", "package " + Names.folderOf(type) + ";\n" + text);
  }

  void edit(String type, String old, String replacement) {
    project.edit("src/" + type + ".java", old, replacement);
  }

  /**
   * Builds, and checks that the classes and the messages are those of plain javac.
   *
   * @return the simple names of the sources that were compiled, "all", or "failed"
   */
  List<String> build() throws IOException {
    TestProject.Result result = project.build();
    if (!result.succeeded().isEmpty() || !result.failed().isEmpty()) {
      printed = result.output();
    }
    Path classes = Files.createTempDirectory(scratch, "classes");
    List<String> words = new ArrayList<>(options);
    boolean modular = Files.exists(project.path("src/module-info.java"));
    Collections.addAll(words, "-d", classes.toString(), modular ? "-p" : "-cp");
    words.add(project.path("lib/library.jar").toString());
    project.files("src").keySet().forEach(name -> words.add(project.path(name).toString()));
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int exit =
        ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, words.toArray(String[]::new));
    assertThat(printed).isEqualTo(messages.toString(UTF_8).replace(project.path("") + "/", ""));
    assertThat(result.failed()).hasSize(exit == 0 ? 0 : 1);
    if (exit != 0) {
      return List.of("failed");
    }
    Map<String, String> expected = classesIn(classes);
    Map<String, String> built;
    try (FileSystem jar = FileSystems.newFileSystem(project.path("module.jar"))) {
      built = classesIn(jar.getPath("/"));
    }
    assertThat(built.keySet()).isEqualTo(expected.keySet());
    assertThat(built.keySet())
        .filteredOn(name -> !built.get(name).equals(expected.get(name)))
        .isEmpty();
    CompiledModule module = JobMemory.of(project.path("module.jar")).module();
    return module == null || module.part().names().size() > FILLERS
        ? List.of("all")
        : module.part().names().stream()
            .map(name -> Names.last(name).replace(".java", ""))
            .toList();
  }

  private static Map<String, String> classesIn(Path root) throws IOException {
    Map<String, String> classes = new TreeMap<>();
    try (Stream<Path> all = Files.walk(root)) {
      for (Path file : all.filter(path -> path.toString().endsWith(".class")).toList()) {
        classes.put(
            root.relativize(file).toString(), HexFormat.of().formatHex(Files.readAllBytes(file)));
      }
    }
    return classes;
  }
}
