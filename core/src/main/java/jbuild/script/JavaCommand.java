package jbuild.script;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.api.Command;
import jbuild.exec.Environment;
import jbuild.exec.Exits;
import jbuild.exec.Gathered;
import jbuild.exec.IndirectProgram;
import jbuild.exec.Launch;
import jbuild.exec.Programs;
import jbuild.exec.Relay;
import jbuild.exec.Script;
import jbuild.exec.ShellCommand;
import jbuild.rules.Asker;
import jbuild.text.Causes;
import jbuild.text.Chains;
import jbuild.text.Durations;
import org.jspecify.annotations.Nullable;

/** A command that Java code prepares and runs. */
final class JavaCommand implements Command {
  private final JavaContext context;
  private final Asker asker;
  private final List<String> words;
  private final @Nullable ShellCommand script;
  private final Map<String, Optional<String>> env = new LinkedHashMap<>();
  private final Deque<String> addedToPath = new ArrayDeque<>();
  private String folder;
  private Consumer<Launch> input = launch -> {};
  private @Nullable String outputFile;
  private @Nullable Duration limit;
  private boolean clearEnv;
  private boolean merge;
  private boolean echo;
  private boolean trim;
  private boolean allowFailure;

  JavaCommand(JavaContext context, List<String> words, @Nullable ShellCommand script) {
    Mistake.check(!words.isEmpty() && !words.get(0).isEmpty(), "a command needs a program");
    this.context = context;
    this.asker = context.asker();
    this.words = words;
    this.script = script;
    this.folder = asker.folder();
  }

  @Override
  public Command cwd(Object path) {
    folder = context.name(path);
    return this;
  }

  @Override
  public Command env(String name, String value) {
    Mistake.check(
        Environment.isName(name), "\"" + name + "\" is no name for an environment variable");
    env.put(name, Optional.of(value));
    return this;
  }

  @Override
  public Command unsetEnv(String name) {
    env.put(name, Optional.empty());
    return this;
  }

  @Override
  public Command clearEnv() {
    clearEnv = true;
    return this;
  }

  @Override
  public Command addPath(Object path) {
    addedToPath.push(context.name(path));
    return this;
  }

  @Override
  public Command stdin(String text) {
    input = launch -> launch.input(text.getBytes(UTF_8));
    return this;
  }

  @Override
  public Command stdinFrom(Object path) {
    context.needUnlessOwn(context.name(path));
    input = launch -> launch.input(context.path(path));
    return this;
  }

  @Override
  public Command stdoutTo(Object path) {
    outputFile = context.name(path);
    return this;
  }

  @Override
  public Command mergeErrors() {
    merge = true;
    return this;
  }

  @Override
  public Command echo() {
    echo = true;
    return this;
  }

  @Override
  public Command trim() {
    trim = true;
    return this;
  }

  @Override
  public Command timeout(Duration time) {
    limit = time;
    return this;
  }

  @Override
  public Command allowFailure() {
    allowFailure = true;
    return this;
  }

  @Override
  public Result run() {
    return execute(null, null);
  }

  @Override
  public String stdout() {
    return execute(new Gathered(), null).stdout();
  }

  @Override
  public byte[] bytes() {
    Gathered output = new Gathered();
    execute(output, null);
    return output.bytes();
  }

  @Override
  public Result capture() {
    return execute(new Gathered(), new Gathered());
  }

  private String line() {
    return script != null && words.size() == 5
        ? script.text()
        : words.stream().map(Script::quote).collect(Collectors.joining(" "));
  }

  private Result execute(@Nullable Gathered output, @Nullable Gathered errors) {
    (script == null ? Set.of(words.get(0)) : script.programs()).forEach(this::dependOn);
    (script == null
            ? ShellCommand.programsInArguments(words)
            : ShellCommand.indirectPrograms(List.of(script)))
        .forEach(this::dependOn);
    long start = System.nanoTime();
    String trouble;
    try {
      int exit = start(output, errors);
      if (exit == 0 || allowFailure) {
        return new Result(
            exit, text(output), text(errors), Duration.ofNanos(System.nanoTime() - start));
      }
      trouble = Exits.describe(exit);
    } catch (TimeoutException e) {
      trouble =
          "the command was stopped after "
              + Durations.format(Duration.ofNanos(System.nanoTime() - start));
    } catch (IOException e) {
      trouble =
          "the command could not run: "
              + Causes.of(e)
              + (Causes.of(e).contains("Argument list too long")
                  ? ". Write the arguments to a tempFile, and give that as @FILE, or to xargs"
                  : "");
    } catch (InterruptedException e) {
      throw Mistake.unchecked(e);
    }
    String said = echo ? "" : text(merge ? output : errors).strip();
    throw new Mistake(
        trouble
            + "\n  command: "
            + Chains.shortCommand(line())
            + "\n  folder: "
            + asker.names().path(folder)
            + (said.isEmpty() ? "" : "\n" + said));
  }

  private void dependOn(String program) {
    if (program.contains("/")) {
      if (!context.isOwn(context.name(asker.names().path(folder).resolve(program)))) {
        asker.program(program, folder, null);
      }
      return;
    }
    for (String added : addedToPath) {
      asker.program("./" + program, added, null);
    }
    asker.program(program, folder, env.getOrDefault("PATH", Optional.empty()).orElse(null));
  }

  private void dependOn(IndirectProgram program) {
    String name = program.name();
    if (name.contains("/")) {
      if (!context.isOwn(context.name(asker.names().path(folder).resolve(name)))) {
        asker.indirectProgram(program, folder, null);
      }
      return;
    }
    for (String added : addedToPath) {
      asker.indirectProgram(new IndirectProgram("./" + name, program.mayBeWritten()), added, null);
    }
    asker.indirectProgram(program, folder, env.getOrDefault("PATH", Optional.empty()).orElse(null));
  }

  private int start(@Nullable Gathered output, @Nullable Gathered errors)
      throws IOException, InterruptedException, TimeoutException {
    Launch launch = asker.launch(line());
    Path place = asker.names().path(folder);
    if (!Files.isDirectory(place)) {
      throw new IOException("its folder does not exist");
    }
    input.accept(launch.folder(place));
    String searchPath = setEnvironment(launch.environment());
    if (limit != null) {
      launch.limit(limit);
    }
    if (outputFile != null) {
      context.willWrite(outputFile);
    }
    try (OutputStream file =
        outputFile == null ? null : new FileOutputStream(asker.names().path(outputFile).toFile())) {
      if (file != null || output != null || merge) {
        OutputStream toOutput = sink(file, output);
        launch.output(toOutput, merge ? toOutput : sink(null, errors));
      }
      return launch.run(Programs.locate(words, searchPath, place));
    }
  }

  /** Returns the PATH on which to look for the program. */
  private String setEnvironment(Map<String, String> environment) {
    String inherited = environment.getOrDefault("PATH", "");
    if (clearEnv) {
      environment.clear();
    }
    env.forEach((name, value) -> environment.compute(name, (same, old) -> value.orElse(null)));
    String path = environment.getOrDefault("PATH", inherited);
    if (!addedToPath.isEmpty()) {
      String added =
          addedToPath.stream()
              .map(name -> asker.names().path(name) + File.pathSeparator)
              .collect(Collectors.joining());
      path = added + path;
      environment.put("PATH", path);
    }
    return path;
  }

  private OutputStream sink(@Nullable OutputStream file, @Nullable OutputStream captured) {
    List<OutputStream> sinks =
        new ArrayList<>(Stream.of(file, captured).filter(Objects::nonNull).toList());
    if (sinks.isEmpty() || echo) {
      sinks.add(asker.output());
    }
    return new Relay(() -> sinks);
  }

  private String text(@Nullable Gathered captured) {
    String text = captured == null ? "" : captured.toString();
    return trim ? text.strip() : text;
  }
}
