package jbuild.javac;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import jbuild.files.Names;
import jbuild.graph.Failure;
import jbuild.rules.Asker;
import jbuild.rules.BuiltInQuestion;
import jbuild.rules.Question;

/**
 * The jars and folders that a compilation reads. It depends on them through an oracle, whose answer
 * stays the same while only the bodies of their methods change.
 *
 * @param hasProcessors whether any of them offers code for the compiler to run
 */
record ClassPath(List<Path> roots, boolean hasProcessors) {
  private static final String SIGNATURES = Question.BUILT_IN + "the signatures of";
  private static final Set<String> SERVICES =
      Set.of(
          "META-INF/services/javax.annotation.processing.Processor",
          "META-INF/services/com.sun.source.util.Plugin");

  static final Map<String, Question> ORACLES =
      Map.of(SIGNATURES, new BuiltInQuestion(Javac.VERSION, ClassPath::survey));

  /** Builds some entries, and depends on what code in some packages can see of them. */
  static ClassPath of(Asker asker, List<String> entries, SortedSet<String> packages) {
    List<Path> roots = new ArrayList<>();
    boolean processors = false;
    for (String entry : entries) {
      List<?> answer =
          (List<?>)
              requireNonNull(asker.ask(SIGNATURES, entry + "\0" + String.join("\0", packages)));
      ((Map<?, ?>) answer.get(0))
          .keySet()
          .forEach(root -> roots.add(asker.names().path((String) root)));
      processors |= (Boolean) answer.get(1);
    }
    return new ClassPath(roots, processors);
  }

  private static Object survey(Asker asker, String question) throws IOException {
    List<String> parts = List.of(question.split("\0", -1));
    Set<String> packages = Set.copyOf(parts.subList(1, parts.size()));
    List<String> files = asker.need(parts.subList(0, 1));
    Map<String, Long> hashes = new TreeMap<>();
    boolean processors = false;
    for (String root : asker.outermost(parts.get(0))) {
      Signatures signatures = new Signatures(packages);
      Path path = asker.names().path(root);
      if (!Files.isRegularFile(path)) {
        for (String file :
            files.stream().filter(name -> name.startsWith(Names.prefix(root))).toList()) {
          String entry = file.substring(Names.prefix(root).length());
          processors |= SERVICES.contains(entry);
          if (entry.endsWith(".class")) {
            signatures.add(entry, Files.readAllBytes(asker.names().path(file)));
          }
        }
      } else {
        processors |= readJar(root, path, signatures);
      }
      hashes.put(root, signatures.hash());
    }
    return List.of(hashes, processors);
  }

  private static boolean readJar(String name, Path path, Signatures signatures) throws IOException {
    try (ZipFile jar = new ZipFile(path.toFile())) {
      for (ZipEntry entry : jar.stream().filter(one -> one.getName().endsWith(".class")).toList()) {
        try (InputStream in = jar.getInputStream(entry)) {
          signatures.add(entry.getName(), in.readAllBytes());
        }
      }
      return SERVICES.stream().anyMatch(service -> jar.getEntry(service) != null);
    } catch (ZipException e) {
      throw new Failure(name + " is on a class path, but is neither a jar nor a folder.");
    }
  }
}
