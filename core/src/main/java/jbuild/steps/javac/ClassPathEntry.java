package jbuild.steps.javac;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import jbuild.errors.Failure;
import jbuild.files.Names;
import jbuild.text.Hash;

/**
 * A summary of what the compiler can read of one jar or folder.
 *
 * @param hash a hash of what the code that is compiled can see of it
 * @param hasProcessors whether it has an annotation processor or a compiler plugin
 * @param classPath the names that its manifest adds to a class path; a folder's ends in a slash
 */
record ClassPathEntry(long hash, boolean hasProcessors, List<String> classPath) {
  /** Is added to the packages that are compiled to say that they form a module. */
  static final String MODULE = "module-info";

  static final List<String> SERVICES =
      List.of(
          "META-INF/services/javax.annotation.processing.Processor",
          "META-INF/services/com.sun.source.util.Plugin");

  /**
   * Reads a folder. On a module path, each jar that lies directly in it is a module.
   *
   * @param files the names of the files in it, and perhaps of others
   */
  static ClassPathEntry ofFolder(
      String folder, List<String> files, Set<String> packages, Names names) throws IOException {
    Signatures signatures = new Signatures(packages);
    boolean processors = false;
    for (String file : files) {
      String entry =
          file.startsWith(Names.prefix(folder))
              ? file.substring(Names.prefix(folder).length())
              : "";
      processors |= SERVICES.contains(entry);
      if (entry.endsWith(".class")) {
        signatures.add(entry, Files.readAllBytes(names.path(file)));
      } else if (!entry.contains("/") && (entry.endsWith(".jar") || entry.endsWith(".jmod"))) {
        try {
          signatures.add(entry, read(file, packages, names).hash());
        } catch (ZipException e) {
          // On a class path it is a resource, and on a module path the compiler reports it.
          signatures.add(entry, 0);
        }
      }
    }
    return new ClassPathEntry(signatures.hash(), processors, List.of());
  }

  static ClassPathEntry ofJar(String name, Set<String> packages, Names names) throws IOException {
    try {
      return read(name, packages, names);
    } catch (ZipException e) {
      throw new Failure(name + " is on a class path, but is neither a jar nor a folder.");
    }
  }

  private static ClassPathEntry read(String name, Set<String> packages, Names names)
      throws IOException {
    Signatures signatures = new Signatures(packages);
    SortedSet<String> folders = new TreeSet<>();
    try (ZipFile jar = new ZipFile(names.path(name).toFile())) {
      for (ZipEntry entry : jar.stream().filter(one -> one.getName().endsWith(".class")).toList()) {
        folders.add(Names.folderOf(entry.getName()));
        try (InputStream in = jar.getInputStream(entry)) {
          signatures.add(entry.getName(), in.readAllBytes());
        }
      }
      Attributes manifest = manifest(jar);
      if (folders.stream().anyMatch(folder -> folder.startsWith("META-INF/versions/"))
          && !Boolean.parseBoolean(manifest.getValue(Attributes.Name.MULTI_RELEASE))) {
        signatures.add("versions are ignored", 1);
      }
      boolean modular = packages.contains(MODULE);
      if (modular && jar.getEntry("module-info.class") == null) {
        // An automatic module exports every package, be there a visible class in it or not.
        String module = String.valueOf(manifest.getValue("Automatic-Module-Name"));
        signatures.add("automatic module", new Hash().add(module).add(folders).value());
      }
      return new ClassPathEntry(
          signatures.hash(),
          SERVICES.stream().anyMatch(service -> jar.getEntry(service) != null),
          modular ? List.of() : classPath(manifest, names.path(name), names));
    }
  }

  private static Attributes manifest(ZipFile jar) {
    ZipEntry entry =
        jar.stream()
            .filter(one -> one.getName().equalsIgnoreCase(JarFile.MANIFEST_NAME))
            .findFirst()
            .orElse(null);
    try (InputStream in =
        entry == null ? InputStream.nullInputStream() : jar.getInputStream(entry)) {
      return new Manifest(in).getMainAttributes();
    } catch (IOException e) {
      // The compiler reports a manifest that it cannot read.
      return new Attributes();
    }
  }

  /**
   * Returns the names in a manifest's Class-Path. They are URLs relative to the jar, of which only
   * those of files count.
   */
  private static List<String> classPath(Attributes manifest, Path jar, Names names) {
    String value = manifest.getValue(Attributes.Name.CLASS_PATH);
    List<String> named = new ArrayList<>();
    for (String entry :
        value == null || value.isBlank() ? new String[0] : value.strip().split("\\s+", -1)) {
      try {
        URI address = jar.toUri().resolve(new URI(entry));
        if ("file".equalsIgnoreCase(address.getScheme())) {
          Path path = Path.of(address);
          boolean folder = entry.endsWith("/") || Files.isDirectory(path);
          named.add(Names.bare(names.of(path)) + (folder ? "/" : ""));
        }
      } catch (URISyntaxException | IllegalArgumentException e) {
        // The compiler cannot follow it either.
      }
    }
    return named;
  }
}
