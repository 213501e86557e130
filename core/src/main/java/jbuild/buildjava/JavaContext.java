package jbuild.buildjava;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import jbuild.action.ActionContext;
import jbuild.action.JobContext;
import jbuild.api.Command;
import jbuild.api.Context;
import jbuild.api.Oracle;
import jbuild.api.Resource;
import jbuild.environment.HomeFolder;
import jbuild.errors.Abandoned;
import jbuild.errors.BadRequest;
import jbuild.errors.Failure;
import jbuild.event.Event;
import jbuild.files.FileTrees;
import jbuild.files.Names;
import jbuild.jvm.HeapLimits;
import jbuild.shell.ShellCommand;
import jbuild.text.Decoder;
import jbuild.variables.Variables;
import org.jspecify.annotations.Nullable;

/**
 * Implements the API's {@link Context}, which an action or an oracle in Java is given. For any of
 * its threads.
 */
class JavaContext implements Context {
  private final UserCode code;
  private final ActionContext context;
  private final Names names;
  private final Deque<Block> cleanUps = new ArrayDeque<>();
  private @Nullable Path temporary;

  JavaContext(UserCode code, ActionContext context) {
    this.code = code;
    this.context = context;
    this.names = context.names();
  }

  /** Runs the user's code, cleans up after it, and turns what it throws into a {@link Failure}. */
  <T extends @Nullable Object> T perform(Callable<T> body) {
    try {
      return code.call(context.output(), body);
    } catch (Throwable thrown) {
      Thread.interrupted();
      cleanUp();
      if (thrown instanceof Abandoned || context.worker().abandoned()) {
        throw new Abandoned();
      }
      throw new Failure(code.describe(thrown) + (code.isExtension() ? "" : context.neededBy()));
    } finally {
      removeTemporaryFiles();
      context.commandsEnded();
    }
  }

  private void cleanUp() {
    for (Block block = nextCleanUp(); block != null; block = nextCleanUp()) {
      try {
        code.call(context.output(), asCall(block));
      } catch (Exception e) {
        log(Level.INFO, "a clean-up failed as well: " + code.describe(e));
      }
    }
  }

  private synchronized @Nullable Block nextCleanUp() {
    return cleanUps.poll();
  }

  private static Callable<Boolean> asCall(Block block) {
    return () -> {
      block.run();
      return true;
    };
  }

  ActionContext context() {
    return context;
  }

  /** The name of the folder that its commands run in, unless they say otherwise. */
  String workingFolder() {
    return context instanceof JobContext ? context.folder() : code.folder().name();
  }

  String name(Object path) {
    dependOnHomeIfIn(path);
    return code.name(path);
  }

  List<String> entries(Object[] arguments) {
    ApiArguments.flatten(arguments).forEach(this::dependOnHomeIfIn);
    return ApiArguments.entries(arguments, names, code.folder());
  }

  private void dependOnHomeIfIn(Object path) {
    if (path instanceof CharSequence text && HomeFolder.beginsPattern(text.toString())) {
      context.environment(HomeFolder.VARIABLE);
    }
  }

  List<Path> paths(List<String> files) {
    return files.stream().map(file -> names.path(Names.bare(file))).toList();
  }

  /** Whether the running code made a file itself, and so must not depend on it. */
  boolean isOwn(String name) {
    return isTemporary(name);
  }

  final synchronized boolean isTemporary(String name) {
    return temporary != null && names.path(name).startsWith(temporary);
  }

  /** Prepares for the running code, or one of its commands, to write a file. */
  void willWrite(String name) throws IOException {
    Files.createDirectories(names.path(name).getParent());
  }

  /** Turns the build's own errors into ones that say where the user's code was. */
  static <T> T located(Supplier<T> request) {
    try {
      return request.get();
    } catch (BadRequest | Failure e) {
      throw new ApiError(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void need(Object... inputs) {
    located(() -> context.need(entries(inputs)));
  }

  @Override
  public void after(Object... inputs) {
    context.after(entries(inputs));
  }

  void needUnlessOwn(String name) {
    if (!isOwn(name)) {
      context.needFile(name);
    }
  }

  @Override
  public String read(Object path) {
    String name = name(path);
    needUnlessOwn(name);
    return located(() -> Decoder.read(names.path(name), name, HeapLimits.TEXT));
  }

  @Override
  public boolean exists(Object path) {
    String name = name(path);
    return isOwn(name) ? Files.exists(names.path(name)) : context.exists(name);
  }

  @Override
  public List<Path> glob(Object... patterns) {
    return paths(located(() -> context.glob(entries(patterns))));
  }

  @Override
  public List<Path> folders(Object folder) {
    return paths(context.folders(name(folder)));
  }

  @Override
  public String env(String name, String fallback) {
    String value = context.environment(name);
    return value == null ? fallback : value;
  }

  @Override
  public String var(String name) {
    List<String> value = context.variable(Variables.nameIn(code.folder(), name));
    if (value == null) {
      throw new ApiError(
          "the variable \"%s\" has no value. Run jbuild %s=VALUE, or give it a fallback."
              .formatted(name, name));
    }
    return String.join(" ", value);
  }

  @Override
  public String var(String name, String fallback) {
    List<String> value = context.variable(Variables.nameIn(code.folder(), name));
    return value == null ? fallback : String.join(" ", value);
  }

  @Override
  public <Q, A> A ask(Oracle<Q, A> oracle, Q question) {
    return askAll(oracle, Collections.singletonList(question)).get(0);
  }

  @Override
  public <Q, A> List<A> askAll(Oracle<Q, A> oracle, Collection<Q> questions) {
    ApiError.check(oracle instanceof JavaOracle<?, ?>, "an oracle must come from Rules");
    return ((JavaOracle<Q, A>) oracle).ask(context, questions);
  }

  @Override
  public void alwaysRerun() {
    context.always();
  }

  @Override
  public Path path(Object path) {
    return names.path(name(path));
  }

  @Override
  public Command command(Object program, Object... arguments) {
    return new JavaCommand(this, ApiArguments.words(program, arguments), null);
  }

  @Override
  public Command shell(String script, Object... arguments) {
    return new JavaCommand(
        this,
        ApiArguments.words("sh", "-ec", "--", script, "sh", arguments),
        new ShellCommand(script));
  }

  @Override
  public <T, R> List<R> parallel(Collection<T> items, Each<T, R> work) {
    List<R> results =
        Collections.synchronizedList(new ArrayList<>(Collections.nCopies(items.size(), null)));
    AtomicReference<Throwable> failure = new AtomicReference<>();
    List<Runnable> tasks = new ArrayList<>();
    for (T item : items) {
      int index = tasks.size();
      tasks.add(
          () -> {
            try {
              if (failure.get() == null) {
                checkNotCancelled();
                results.set(index, code.call(context.output(), () -> work.apply(item)));
              }
            } catch (Throwable thrown) {
              failure.compareAndSet(null, thrown);
            }
          });
    }
    context.worker().fork(tasks);
    Throwable thrown = failure.get();
    if (thrown != null) {
      throw ApiError.unchecked(thrown);
    }
    return new ArrayList<>(results);
  }

  private void checkNotCancelled() {
    if (context.worker().abandoned()) {
      throw new Abandoned();
    }
  }

  @Override
  public void using(Resource resource, int units, Block work) {
    ApiError.check(resource instanceof CountedResource, "a resource must come from Rules");
    try {
      ((CountedResource) resource).use(context.worker(), units, () -> run(work));
    } catch (InterruptedException e) {
      throw ApiError.unchecked(e);
    }
  }

  private static void run(Block work) {
    try {
      work.run();
    } catch (Exception e) {
      throw ApiError.unchecked(e);
    }
  }

  @Override
  public void retry(int retries, Block work) {
    for (int left = retries; left > 0; left--) {
      try {
        run(work);
        return;
      } catch (RuntimeException e) {
        checkNotCancelled();
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        }
        log(Level.INFO, "trying again after: " + code.describe(e));
      }
    }
    run(work);
  }

  @Override
  public synchronized void onFailure(Block cleanUp) {
    cleanUps.push(cleanUp);
  }

  private synchronized Path temporary() throws IOException {
    if (temporary == null) {
      temporary = Files.createTempDirectory("jbuild-");
    }
    return temporary;
  }

  @Override
  public Path tempFolder() {
    try {
      return Files.createTempDirectory(temporary(), "");
    } catch (IOException e) {
      throw new ApiError(e);
    }
  }

  @Override
  public Path tempFile(String suffix) {
    try {
      return Files.createTempFile(temporary(), "", suffix);
    } catch (IOException e) {
      throw new ApiError(e);
    }
  }

  private synchronized void removeTemporaryFiles() {
    if (temporary != null) {
      try {
        FileTrees.delete(temporary);
      } catch (IOException e) {
        log(Level.WARNING, "cannot remove " + temporary + ": " + e.getMessage());
      }
    }
  }

  @Override
  public void log(Level level, String message) {
    switch (level) {
      case DEBUG -> context.report(new Event.Detail(message));
      case WARNING -> context.report(new Event.Warning(message));
      case INFO -> new PrintStream(context.output(), true, UTF_8).print(message + "\n");
    }
  }
}
