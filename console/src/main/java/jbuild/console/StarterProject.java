package jbuild.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import jbuild.buildjava.JavaBuild;
import jbuild.errors.BadRequest;
import jbuild.files.Names;
import jbuild.jvm.PackagedResources;
import jbuild.print.Printable;
import jbuild.shell.CommandTemplate;
import org.jspecify.annotations.Nullable;

/**
 * The projects that {@code --init} can write. They are copies of docs/examples, packed into the
 * jar.
 */
enum StarterProject {
  SITE("public", "--serve public"),
  DOCS("build", "--serve build"),
  LATEX("build", "--serve build"),
  TYPST("build", "--serve build"),
  C("build", "--watch test"),
  JAVA("build", "--watch serve");

  private final String outputs;
  private final String arguments;

  StarterProject(String outputs, String arguments) {
    this.outputs = outputs;
    this.arguments = arguments;
  }

  /**
   * Writes the project into a folder, and returns what to tell the user.
   *
   * @throws BadRequest if anything is in the way, and then nothing is written
   */
  String writeInto(Path folder) throws IOException {
    Map<String, byte[]> files = files();
    List<String> taken =
        Stream.concat(files.keySet().stream(), Stream.of(JavaBuild.FILE))
            .map(name -> obstacle(folder, name))
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    if (!taken.isEmpty()) {
      throw new BadRequest(
          "--init overwrites nothing, and would have to overwrite "
              + String.join(", ", taken)
              + ". Name a new folder with -C.");
    }
    if (obstacle(folder, ".gitignore") == null) {
      files.put(".gitignore", ("/" + outputs + "/\n").getBytes(UTF_8));
    }
    StringBuilder told = new StringBuilder();
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path path = folder.resolve(file.getKey()).toAbsolutePath();
      Files.createDirectories(path.getParent());
      Files.write(path, file.getValue(), StandardOpenOption.CREATE_NEW);
      told.append("wrote  ").append(file.getKey()).append('\n');
    }
    String there =
        folder.toString().isEmpty()
            ? ""
            : "-C " + Printable.name(CommandTemplate.quote(folder.toString())) + " ";
    return told + "Now run: jbuild " + there + arguments + "\n";
  }

  private static @Nullable String obstacle(Path folder, String name) {
    for (String above = name; above != null && !above.equals("."); above = Names.parent(above)) {
      Path path = folder.resolve(above);
      if (Files.exists(path, NOFOLLOW_LINKS) && (above.equals(name) || !Files.isDirectory(path))) {
        return above;
      }
    }
    return null;
  }

  private Map<String, byte[]> files() throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (FileSystem jar =
        FileSystems.newFileSystem(PackagedResources.sourceOf(StarterProject.class))) {
      Path top = jar.getPath("jbuild/console/starters", name().toLowerCase(Locale.ROOT));
      try (Stream<Path> all = Files.walk(top)) {
        for (Path file : all.filter(Files::isRegularFile).toList()) {
          files.put(top.relativize(file).toString(), Files.readAllBytes(file));
        }
      }
    }
    return files;
  }
}
