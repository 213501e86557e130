package jbuild.steps.javac;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jbuild.errors.Failure;
import jbuild.files.Names;
import org.jspecify.annotations.Nullable;

/**
 * A module's sources with what a whole compilation makes of them. From one, {@link #recompile} gets
 * the next by compiling only a part. It never changes, so a run that fails or is cancelled leaves
 * it as true as it was.
 *
 * @param sources by name, in the order in which the compiler gets them
 * @param part the names of the sources that were compiled last, and what they printed
 * @param libraryReferences what {@link LibraryReferences} found, once that was needed
 */
record CompiledModule(
    Map<String, SourceFile> sources,
    CompiledSources compiled,
    Part part,
    @Nullable Set<String> libraryReferences) {

  /** Some sources' names, and the messages that the compiler has for those alone. */
  record Part(Set<String> names, String messages) {}

  /** The options that name no file, run no code, and bear on each source by itself. */
  private static final Pattern PLAIN_OPTION =
      Pattern.compile(
          "-g(:.*)?|-parameters|-nowarn|-deprecation|-Werror|-Xlint(:.*)?|-Xdoclint:none"
              + "|-proc:.*|-implicit:.*|-Xpkginfo:.*|-Xdiags:.*|-XDstringConcat=.*");

  private static final Pattern PLAIN_OPTION_WITH_VALUE =
      Pattern.compile(
          "(--release|--?source|--?target|-Xmaxerrs|-Xmaxwarns|--add-modules|--add-exports"
              + "|--add-reads|--module-version)(=.*)?");

  /** javac warns of the JDK's internal classes only when it reads no class from memory. */
  private static final Set<String> INTERNAL_PACKAGES = Set.of("sun", "jdk");

  /** Whether a part of a module can be compiled with these options. */
  static boolean allows(List<String> options) {
    Iterator<String> words = options.iterator();
    while (words.hasNext()) {
      String word = words.next();
      boolean hasValue = PLAIN_OPTION_WITH_VALUE.matcher(word).matches();
      if (hasValue && !word.contains("=") && words.hasNext()) {
        words.next();
      } else if (!hasValue && !PLAIN_OPTION.matcher(word).matches()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Compiles all sources.
   *
   * @param errors gets the messages if they do not compile
   */
  static CompiledModule compile(
      Compilation compilation, Map<String, SourceFile> sources, OutputStream errors)
      throws IOException {
    CompiledSources all =
        CompiledSources.of(compilation, SourceFile.forCompiler(sources.values()), Map.of(), errors);
    return new CompiledModule(sources, all, new Part(sources.keySet(), all.messages()), null);
  }

  /**
   * Compiles what an edit affects, or in any doubt all. Errors always come from a whole
   * compilation.
   *
   * @param compilation the same options as before, and a class path with the same signatures
   * @param libraries the class path, with what its manifests add
   * @param now the sources, in which one that has not changed is the same object as before
   */
  CompiledModule recompile(
      Compilation compilation,
      List<Path> libraries,
      Map<String, SourceFile> now,
      OutputStream errors)
      throws IOException {
    CompiledModule next;
    try {
      next = compilePart(compilation, libraries, now);
    } catch (Failure | IOException | UncheckedIOException e) {
      // If the fault is real, the whole compilation reports it.
      next = null;
    }
    if (next != null) {
      return next;
    }
    next = compile(compilation, now, errors);
    return new CompiledModule(
        now, next.compiled, next.part, hasPackagesOf(next.compiled) ? libraryReferences : null);
  }

  private @Nullable CompiledModule compilePart(
      Compilation compilation, List<Path> libraries, Map<String, SourceFile> now)
      throws IOException {
    if (compiled.intersections().containsValue(IntersectionTypes.Order.BY_FIRST_USE)
        || !compiled.origins().keySet().equals(compiled.classes().keySet())
        || !sources.keySet().stream()
            .filter(now::containsKey)
            .toList()
            .equals(now.keySet().stream().filter(sources::containsKey).toList())) {
      return null;
    }
    Set<String> affected = AffectedSources.of(sources, now);
    if (affected.isEmpty()) {
      return this;
    }
    if (affected.stream().anyMatch(name -> needsAll(name, now))) {
      return null;
    }
    Set<String> names = new HashSet<>(affected);
    names.addAll(Supertypes.sourcesFor(affected, compiled));
    now.keySet().stream().filter(Compilation::isModuleInfo).forEach(names::add);
    CompiledSources made;
    CompiledSources merged;
    do {
      if (names.size() > now.size() / 2) {
        return null;
      }
      made = compileOnly(names, now, compilation);
      merged = merge(affected, made);
      if (merged == null) {
        return null;
      }
    } while (names.addAll(Supertypes.sourcesFor(affected, merged)));
    String messages =
        CompilerWarnings.afterEdit(
            compiled.messages(), messagesOf(names, compilation), made.messages(), affected);
    Set<String> references =
        libraryReferences != null
            ? libraryReferences
            : LibraryReferences.in(libraries, packagesOf(compiled));
    if (messages == null
        || !Collections.disjoint(references, compiled.origins().keySet())
        || !Collections.disjoint(references, merged.origins().keySet())) {
      return null;
    }
    return new CompiledModule(
        now,
        new CompiledSources(merged.classes(), merged.origins(), messages, merged.intersections()),
        new Part(names, made.messages()),
        references);
  }

  private boolean needsAll(String name, Map<String, SourceFile> now) {
    SourceFile file = now.get(name);
    boolean describesOthers =
        Compilation.isModuleInfo(name) || Names.last(name).equals("package-info.java");
    return (describesOthers && !Objects.equals(file, sources.get(name)))
        || compiled.intersections().containsKey(name)
        || (file != null && file.mentions(INTERNAL_PACKAGES));
  }

  /** Compiles those of some sources that have one of the names, against the classes of the rest. */
  private CompiledSources compileOnly(
      Set<String> names, Map<String, SourceFile> from, Compilation compilation) throws IOException {
    List<SourceFile> files =
        from.values().stream().filter(file -> names.contains(file.name())).toList();
    return files.isEmpty()
        ? new CompiledSources(new TreeMap<>(), Map.of(), "", Map.of())
        : CompiledSources.of(
            compilation,
            SourceFile.forCompiler(files),
            compiled.classesOf(name -> !names.contains(name)),
            OutputStream.nullOutputStream());
  }

  /** What some sources printed before the edit. The notes of a whole compilation do not tell. */
  private String messagesOf(Set<String> names, Compilation compilation) throws IOException {
    if (compiled.messages().isEmpty()) {
      return "";
    }
    return names.equals(part.names)
        ? part.messages
        : compileOnly(names, sources, compilation).messages();
  }

  /**
   * Replaces the classes of the affected sources, or returns null in doubt. Those of their
   * supertypes stay, since they were compiled without all that they need.
   */
  private @Nullable CompiledSources merge(Set<String> affected, CompiledSources made) {
    if (!made.origins().keySet().equals(made.classes().keySet())
        || !Collections.disjoint(made.intersections().keySet(), affected)) {
      return null;
    }
    SortedMap<String, byte[]> classes = compiled.classesOf(name -> !affected.contains(name));
    Map<String, String> origins = new HashMap<>(compiled.origins());
    origins.values().removeIf(affected::contains);
    for (Map.Entry<String, byte[]> type : made.classesOf(affected::contains).entrySet()) {
      if (classes.put(type.getKey(), type.getValue()) != null) {
        return null;
      }
      origins.put(type.getKey(), requireNonNull(made.origins().get(type.getKey())));
    }
    CompiledSources merged = new CompiledSources(classes, origins, "", compiled.intersections());
    // An import of a whole package names none of its classes.
    return hasPackagesOf(merged) ? merged : null;
  }

  private boolean hasPackagesOf(CompiledSources other) {
    return packagesOf(compiled).equals(packagesOf(other));
  }

  /** The packages that hold a class other than their own description. */
  private static Set<String> packagesOf(CompiledSources module) {
    return module.classes().keySet().stream()
        .filter(path -> !path.endsWith("-info.class"))
        .map(LibraryReferences::packageOf)
        .collect(Collectors.toSet());
  }
}
