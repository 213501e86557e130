package jbuild.steps.javac;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import jbuild.action.ActionContext;
import jbuild.action.BuiltInOracle;
import jbuild.action.OracleDefinition;
import jbuild.files.Glob;
import jbuild.files.Names;
import org.jspecify.annotations.Nullable;

/**
 * The jars and folders that a compilation reads. It depends on them through an oracle, whose answer
 * stays the same while only the bodies of their methods change.
 */
final class ClassPath {
  private static final String SIGNATURES = OracleDefinition.BUILT_IN + "the signatures of";

  /** Goes up when the oracle reads more. Only jobs whose answer then differs rerun. */
  private static final long VERSION = 2;

  static final Map<String, OracleDefinition> ORACLES =
      Map.of(SIGNATURES, new BuiltInOracle(VERSION, ClassPath::readSignatures));

  private final ActionContext context;
  private final SortedSet<String> packages;
  private final List<Path> roots = new ArrayList<>();

  /** The entries that were given, and those of the jars that manifests have added. */
  private final List<String> entries = new ArrayList<>();

  private final List<String> fromManifests = new ArrayList<>();

  /** The hash of the signatures in each jar and folder, by name, in the order of asking. */
  private final Map<String, Object> signatures = new LinkedHashMap<>();

  private boolean hasProcessors;
  private boolean hasUnhashedEntries;

  /** Builds some entries, and depends on what the packages that are compiled can see of them. */
  ClassPath(ActionContext context, List<String> given, SortedSet<String> packages) {
    this.context = context;
    this.packages = packages;
    for (String entry : given) {
      ask(entry).forEach(root -> roots.add(context.names().path((String) root)));
    }
    Set<String> followed = new HashSet<>();
    for (int i = 0; i < fromManifests.size(); i++) {
      if (followed.add(fromManifests.get(i))) {
        follow(fromManifests.get(i));
      }
    }
  }

  /** The jars and folders to give the compiler, which follows manifests by itself. */
  List<Path> roots() {
    return roots;
  }

  /** Whether any entry has an annotation processor or a compiler plugin. */
  boolean hasProcessors() {
    return hasProcessors;
  }

  /** The roots, with the jars that their manifests add. */
  List<Path> libraries() {
    return signatures.keySet().stream().map(context.names()::path).toList();
  }

  /**
   * A value that is equal for class paths that the compiler cannot tell apart, or null if a
   * manifest has added something whose signatures are not known.
   */
  @Nullable List<Object> signatures() {
    return hasUnhashedEntries
        ? null
        : List.of(roots, List.copyOf(signatures.keySet()), List.copyOf(signatures.values()));
  }

  /** Depends on every byte of the entries, and not only on their signatures. */
  void needWhole() {
    context.needWithIgnored(entries);
  }

  private Set<?> ask(String entry) {
    entries.add(entry);
    List<?> answer =
        (List<?>)
            requireNonNull(context.ask(SIGNATURES, entry + "\0" + String.join("\0", packages)));
    hasProcessors |= (Boolean) answer.get(1);
    if (answer.size() > 2) {
      ((List<?>) answer.get(2)).forEach(name -> fromManifests.add((String) name));
    }
    Map<?, ?> hashes = (Map<?, ?>) answer.get(0);
    hashes.forEach((root, hash) -> signatures.put((String) root, hash));
    return hashes.keySet();
  }

  /**
   * Depends on an entry that a jar's manifest adds. It may be missing, or even be made from this
   * job's own output.
   */
  private void follow(String name) {
    String entry = Glob.forName(name);
    if (Names.isFolder(name)) {
      hasUnhashedEntries = true;
      String classes = entry + "**/*.class";
      if (context.canNeed(classes)) {
        context.needWithIgnored(List.of(classes));
        for (String service : ClassPathEntry.SERVICES) {
          hasProcessors |= needIfThere(context.names().of(name + service));
        }
      }
    } else if (!name.endsWith(".jar")) {
      hasUnhashedEntries = true;
      needIfThere(name);
    } else if (!context.canNeed(entry)) {
      hasUnhashedEntries = true;
    } else if (context.exists(name)) {
      ask(entry);
    }
  }

  private boolean needIfThere(String name) {
    boolean there = context.canNeed(Glob.forName(name)) && context.exists(name);
    if (there) {
      context.need(List.of(Glob.forName(name)));
    }
    return there;
  }

  /**
   * Answers the oracle for one entry: the hashes by root, whether there are processors, and what
   * manifests add. The last is left out where a result of version 1 is still right, so that its job
   * does not rerun.
   */
  private static Object readSignatures(ActionContext context, String question) throws IOException {
    List<String> parts = List.of(question.split("\0", -1));
    Set<String> packages = Set.copyOf(parts.subList(1, parts.size()));
    List<String> files = context.needWithIgnored(parts.subList(0, 1));
    Map<String, Long> hashes = new TreeMap<>();
    List<String> fromManifests = new ArrayList<>();
    boolean processors = false;
    for (String root : context.outermost(parts.get(0))) {
      ClassPathEntry library =
          Files.isRegularFile(context.names().path(root))
              ? ClassPathEntry.ofJar(root, packages, context.names())
              : ClassPathEntry.ofFolder(root, files, packages, context.names());
      hashes.put(root, library.hash());
      processors |= library.hasProcessors();
      fromManifests.addAll(library.classPath());
    }
    return processors || !fromManifests.isEmpty()
        ? List.of(hashes, processors, fromManifests)
        : List.of(hashes, processors);
  }
}
