package jbuild.javac;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import jbuild.files.Glob;
import jbuild.rules.Asker;
import jbuild.rules.BuiltInQuestion;
import jbuild.rules.Job;
import jbuild.rules.Question;

/**
 * The jars and folders that a compilation reads. It depends on them through an oracle, whose answer
 * stays the same while only the bodies of their methods change.
 */
final class ClassPath {
  private static final String SIGNATURES = Question.BUILT_IN + "the signatures of";

  /** Goes up when the oracle reads more. Only jobs whose answer then differs rerun. */
  private static final long VERSION = 2;

  static final Map<String, Question> ORACLES =
      Map.of(SIGNATURES, new BuiltInQuestion(VERSION, ClassPath::survey));

  private final Asker asker;
  private final SortedSet<String> packages;
  private final List<Path> roots = new ArrayList<>();

  /** The entries that were given, and those of the jars that manifests have added. */
  private final List<String> entries = new ArrayList<>();

  private final List<String> named = new ArrayList<>();
  private boolean hasProcessors;

  /** Builds some entries, and depends on what code in some packages can see of them. */
  ClassPath(Asker asker, List<String> given, SortedSet<String> packages) {
    this.asker = asker;
    this.packages = packages;
    for (String entry : given) {
      ask(entry).forEach(root -> roots.add(asker.names().path((String) root)));
    }
    Set<String> followed = new HashSet<>();
    for (int i = 0; i < named.size(); i++) {
      if (followed.add(named.get(i))) {
        follow(named.get(i));
      }
    }
  }

  /** What the compiler is given. It follows manifests by itself. */
  List<Path> roots() {
    return roots;
  }

  /** Whether any of them offers code for the compiler to run. */
  boolean hasProcessors() {
    return hasProcessors;
  }

  /** Depends on all their bytes. */
  void needWhole() {
    asker.need(entries);
  }

  private Set<?> ask(String entry) {
    entries.add(entry);
    List<?> answer =
        (List<?>) requireNonNull(asker.ask(SIGNATURES, entry + "\0" + String.join("\0", packages)));
    hasProcessors |= (Boolean) answer.get(1);
    if (answer.size() > 2) {
      ((List<?>) answer.get(2)).forEach(name -> named.add((String) name));
    }
    return ((Map<?, ?>) answer.get(0)).keySet();
  }

  /** A manifest may name what is not there, and even what is made from this job's own output. */
  private void follow(String name) {
    String entry = Glob.literal(name);
    if (Job.isFolder(name)) {
      String classes = entry + "**/*.class";
      if (asker.canNeed(classes)) {
        asker.need(List.of(classes));
        for (String service : Library.SERVICES) {
          hasProcessors |= needIfThere(asker.names().of(name + service));
        }
      }
    } else if (!name.endsWith(".jar")) {
      needIfThere(name);
    } else if (asker.canNeed(entry) && asker.exists(name)) {
      ask(entry);
    }
  }

  private boolean needIfThere(String name) {
    boolean there = asker.canNeed(Glob.literal(name)) && asker.exists(name);
    if (there) {
      asker.need(List.of(Glob.literal(name)));
    }
    return there;
  }

  /**
   * The hashes by root, whether there are processors, and what manifests add. The last is left out
   * where a result of version 1 is still right, so that its job does not rerun.
   */
  private static Object survey(Asker asker, String question) throws IOException {
    List<String> parts = List.of(question.split("\0", -1));
    Set<String> packages = Set.copyOf(parts.subList(1, parts.size()));
    List<String> files = asker.need(parts.subList(0, 1));
    Map<String, Long> hashes = new TreeMap<>();
    List<String> named = new ArrayList<>();
    boolean processors = false;
    for (String root : asker.outermost(parts.get(0))) {
      Library library =
          Files.isRegularFile(asker.names().path(root))
              ? Library.ofJar(root, packages, asker.names())
              : Library.ofFolder(root, files, packages, asker.names());
      hashes.put(root, library.hash());
      processors |= library.hasProcessors();
      named.addAll(library.classPath());
    }
    return processors || !named.isEmpty()
        ? List.of(hashes, processors, named)
        : List.of(hashes, processors);
  }
}
