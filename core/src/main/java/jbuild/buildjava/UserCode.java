package jbuild.buildjava;

import java.io.OutputStream;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import jbuild.action.OracleDefinition;
import jbuild.buildjava.bytecode.CodeFingerprint;
import jbuild.buildjava.bytecode.UserClasses;
import jbuild.errors.BadRequest;
import jbuild.errors.Failure;
import jbuild.errors.Place;
import jbuild.files.BuildFolder;
import jbuild.files.Names;
import jbuild.jvm.HeapLimits;
import jbuild.process.StdoutRedirect;
import org.jspecify.annotations.Nullable;

/**
 * Calls into the user's Java build, and finds the place in its sources where something happened.
 */
final class UserCode {
  private static final int MOST_FRAMES = 20;

  private final UserClasses program;
  private final Names names;
  private final BuildFolder folder;
  private final Place start;

  /** For the code of an extension, its version, and else null. */
  private final @Nullable Long version;

  private final Map<String, String> sourcesByLastName = new HashMap<>();

  UserCode(
      UserClasses program,
      Names names,
      BuildFolder folder,
      String file,
      Collection<String> sources) {
    this(program, names, folder, new Place(file, 0, 0), null);
    sources.forEach(source -> sourcesByLastName.putIfAbsent(Names.last(source), source));
  }

  /**
   * Takes code that is part of jbuild, which is declared at a place and has a version for a
   * fingerprint.
   */
  UserCode(
      UserClasses program, Names names, BuildFolder folder, Place start, @Nullable Long version) {
    this.program = program;
    this.names = names;
    this.folder = folder;
    this.start = start;
    this.version = version;
  }

  UserClasses program() {
    return program;
  }

  Names names() {
    return names;
  }

  /** The folder of its build file, from which its relative paths count. */
  BuildFolder folder() {
    return folder;
  }

  /** Returns the name of a path that the code gives. */
  String name(Object path) {
    return ApiArguments.name(path, names, folder);
  }

  /** Returns a path that the code gives as its build file would write it. */
  String written(Object path) {
    return names.from(folder.name(), name(path));
  }

  /** The build file that its rules belong to. */
  String file() {
    return start.file();
  }

  /** Whether the code is part of jbuild, and only uses the API as a build file would. */
  boolean isExtension() {
    return version != null;
  }

  /** The fingerprint of an action, or of a finder. */
  CodeFingerprint fingerprint(Object action) {
    return version == null
        ? CodeFingerprint.of(action, program, names)
        : new CodeFingerprint(version, null);
  }

  /** The fingerprint of an oracle's code. */
  long fingerprintOfAnswerer(Object answerer) {
    return version == null ? CodeFingerprint.ofAnswerer(answerer, program, names).hash() : version;
  }

  /** The graph's name for an oracle. Messages show that of an extension's before the question. */
  String oracleName(String own) {
    return isExtension() ? OracleDefinition.BUILT_IN + folder.qualify(own) : folder.qualify(own);
  }

  /** Where the user's code has called the API from. */
  Place here() {
    return placeOf(new Throwable());
  }

  Place placeOf(Throwable thrown) {
    return frames(unwrap(thrown))
        .findFirst()
        .map(frame -> new Place(sourceOf(frame), frame.getLineNumber(), 0))
        .orElse(start);
  }

  private String sourceOf(StackTraceElement frame) {
    String name = Objects.requireNonNullElse(frame.getFileName(), file());
    return sourcesByLastName.getOrDefault(name, name);
  }

  private Stream<StackTraceElement> frames(Throwable thrown) {
    return Stream.of(thrown.getStackTrace()).filter(frame -> program.has(frame.getClassName()));
  }

  private static Throwable unwrap(Throwable thrown) {
    Throwable inner = thrown;
    while ((inner instanceof ApiError.Wrapped || inner instanceof ExceptionInInitializerError)
        && inner.getCause() != null) {
      inner = inner.getCause();
    }
    return inner;
  }

  /** Describes an exception and its causes, with only the user's own stack frames. */
  String describe(Throwable thrown) {
    StringBuilder text = new StringBuilder();
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Throwable next = thrown; next != null && seen.add(next); next = unwrap(next).getCause()) {
      Throwable one = unwrap(next);
      boolean plain =
          one instanceof ApiError || one instanceof Failure || one instanceof BadRequest;
      text.append(text.isEmpty() ? "" : "\ncaused by ")
          .append(
              plain
                  ? one.getMessage()
                  : one instanceof OutOfMemoryError ? HeapLimits.EXHAUSTED : one);
      frames(one)
          .limit(MOST_FRAMES)
          .forEach(
              frame ->
                  text.append(
                      "\n  at %s.%s(%s:%d)"
                          .formatted(
                              frame.getClassName(),
                              frame.getMethodName(),
                              sourceOf(frame),
                              frame.getLineNumber())));
    }
    return text.toString();
  }

  /** Calls the user's code with its own class loader, and its printing sent to a stream. */
  <T extends @Nullable Object> T call(@Nullable OutputStream printing, Callable<T> code)
      throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader former = thread.getContextClassLoader();
    thread.setContextClassLoader(program.loader());
    StdoutRedirect.to(printing);
    try {
      return code.call();
    } finally {
      StdoutRedirect.to(null);
      thread.setContextClassLoader(former);
    }
  }
}
