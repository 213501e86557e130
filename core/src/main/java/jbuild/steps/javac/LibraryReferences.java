package jbuild.steps.javac;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Finds the classes of a module that its own libraries mention, as happens when it replaces one of
 * theirs. Through such a library a source can depend on another without any sign in the module.
 */
final class LibraryReferences {
  private final List<String> prefixes;
  private final Set<String> found = new HashSet<>();

  private LibraryReferences(Set<String> packages) {
    // A class file has its own encoding for other characters, so only what precedes them is sought.
    prefixes = packages.stream().map(name -> name.replaceFirst("\\P{ASCII}.*", "")).toList();
  }

  /**
   * The paths of the classes in some packages that the signatures in jars and folders mention.
   *
   * @param packages their names, with slashes
   */
  static Set<String> in(List<Path> libraries, Set<String> packages) throws IOException {
    LibraryReferences references = new LibraryReferences(packages);
    for (Path library : libraries) {
      if (Files.isDirectory(library)) {
        try (Stream<Path> all = Files.walk(library, FileVisitOption.FOLLOW_LINKS)) {
          for (Path file : all.filter(path -> path.toString().endsWith(".class")).toList()) {
            references.add(Files.readAllBytes(file));
          }
        }
      } else if (Files.exists(library)) {
        references.addJar(library);
      }
    }
    references.found.removeIf(path -> !packages.contains(packageOf(path)));
    return Set.copyOf(references.found);
  }

  /** The package of a class's path, with slashes. */
  static String packageOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  private void addJar(Path library) throws IOException {
    try (ZipFile jar = new ZipFile(library.toFile())) {
      for (ZipEntry entry : jar.stream().filter(one -> one.getName().endsWith(".class")).toList()) {
        try (InputStream in = jar.getInputStream(entry)) {
          add(in.readAllBytes());
        }
      }
    }
  }

  private void add(byte[] bytes) {
    if (prefixes.stream().anyMatch(new String(bytes, StandardCharsets.ISO_8859_1)::contains)) {
      Signatures.namesIn(bytes).forEach(name -> found.add(name + ".class"));
    }
  }
}
