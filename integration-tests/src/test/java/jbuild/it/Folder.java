package jbuild.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A real folder, changed as a user would change it. */
record Folder(Path root) {
  static String text(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path path(String name) {
    return root.resolve(name);
  }

  String read(String name) {
    return text(path(name));
  }

  Folder rules(String toml) throws IOException {
    return save("jbuild.toml", toml);
  }

  /** Writes in place. */
  Folder write(String name, String text) throws IOException {
    Files.createDirectories(path(name).getParent());
    Files.writeString(path(name), text);
    return this;
  }

  /** Writes beside the file and renames, as careful editors do. */
  Folder save(String name, String text) throws IOException {
    return write(name + "~", text).move(name + "~", name);
  }

  Folder move(String from, String to) throws IOException {
    Files.createDirectories(path(to).getParent());
    Files.move(path(from), path(to), StandardCopyOption.ATOMIC_MOVE);
    return this;
  }

  Folder link(String name, String target) throws IOException {
    Files.createDirectories(path(name).getParent());
    Files.createSymbolicLink(path(name + "~"), Path.of(target));
    return move(name + "~", name);
  }

  Folder delete(String name) throws IOException {
    try (Stream<Path> all = Files.walk(path(name))) {
      all.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    }
    return this;
  }

  /** The files below a folder with their texts, by their names from the root. */
  Map<String, String> files(String folder) {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> all =
        Files.exists(path(folder)) ? Files.walk(path(folder)) : Stream.empty()) {
      all.filter(Files::isRegularFile)
          .forEach(file -> files.put(root.relativize(file).toString(), text(file)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }

  /** Copies in the files below some names of another folder. */
  Folder copy(Folder other, String... names) throws IOException {
    for (String name : names) {
      for (String file : other.files(name).keySet()) {
        Files.createDirectories(path(file).getParent());
        Files.write(path(file), Files.readAllBytes(other.path(file)));
      }
    }
    return this;
  }
}
