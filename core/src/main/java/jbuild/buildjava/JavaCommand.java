package jbuild.buildjava;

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
import jbuild.action.ActionContext;
import jbuild.api.Command;
import jbuild.environment.Environment;
import jbuild.errors.IoErrors;
import jbuild.errors.Truncation;
import jbuild.process.ExitCodes;
import jbuild.process.FullOutput;
import jbuild.process.ProcessLaunch;
import jbuild.process.ProgramLookup;
import jbuild.process.TeeStream;
import jbuild.shell.CommandTemplate;
import jbuild.shell.IndirectProgram;
import jbuild.shell.ShellCommand;
import jbuild.text.Durations;
import org.jspecify.annotations.Nullable;

/** Implements the API's {@link Command}: a command that Java code prepares and runs. */
final class JavaCommand implements Command {
  private final JavaContext owner;
  private final ActionContext context;
  private final List<String> words;
  private final @Nullable ShellCommand script;
  private final Map<String, Optional<String>> env = new LinkedHashMap<>();
  private final Deque<String> addedToPath = new ArrayDeque<>();
  private String folder;
  private Consumer<ProcessLaunch> input = launch -> {};
  private @Nullable String outputFile;
  private @Nullable Duration limit;
  private boolean clearEnv;
  private boolean merge;
  private boolean echo;
  private boolean trim;
  private boolean allowFailure;

  JavaCommand(JavaContext owner, List<String> words, @Nullable ShellCommand script) {
    ApiError.check(!words.isEmpty() && !words.get(0).isEmpty(), "a command needs a program");
    this.owner = owner;
    this.context = owner.context();
    this.words = words;
    this.script = script;
    this.folder = owner.workingFolder();
  }

  @Override
  public Command cwd(Object path) {
    folder = owner.name(path);
    return this;
  }

  @Override
  public Command env(String name, String value) {
    ApiError.check(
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
    addedToPath.push(owner.name(path));
    return this;
  }

  @Override
  public Command stdin(String text) {
    input = launch -> launch.input(text.getBytes(UTF_8));
    return this;
  }

  @Override
  public Command stdinFrom(Object path) {
    owner.needUnlessOwn(owner.name(path));
    input = launch -> launch.input(owner.path(path));
    return this;
  }

  @Override
  public Command stdoutTo(Object path) {
    outputFile = owner.name(path);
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
    return execute(new FullOutput(), null).stdout();
  }

  @Override
  public byte[] bytes() {
    FullOutput output = new FullOutput();
    execute(output, null);
    return output.bytes();
  }

  @Override
  public Result capture() {
    return execute(new FullOutput(), new FullOutput());
  }

  private String line() {
    return script != null && words.size() == 5
        ? script.text()
        : words.stream().map(CommandTemplate::quote).collect(Collectors.joining(" "));
  }

  private Result execute(@Nullable FullOutput output, @Nullable FullOutput errors) {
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
      trouble = ExitCodes.describe(exit);
    } catch (TimeoutException e) {
      trouble =
          "the command was stopped after "
              + Durations.format(Duration.ofNanos(System.nanoTime() - start));
    } catch (IOException e) {
      trouble =
          "the command could not run: "
              + IoErrors.of(e)
              + (IoErrors.of(e).contains("Argument list too long")
                  ? ". Write the arguments to a tempFile, and give that as @FILE, or to xargs"
                  : "");
    } catch (InterruptedException e) {
      throw ApiError.unchecked(e);
    }
    String said = echo ? "" : text(merge ? output : errors).strip();
    throw new ApiError(
        trouble
            + "\n  command: "
            + Truncation.shortCommand(line())
            + "\n  folder: "
            + context.names().path(folder)
            + (said.isEmpty() ? "" : "\n" + said));
  }

  private void dependOn(String program) {
    if (program.contains("/")) {
      if (!owner.isOwn(owner.name(context.names().path(folder).resolve(program)))) {
        context.program(program, folder, null);
      }
      return;
    }
    for (String added : addedToPath) {
      context.program("./" + program, added, null);
    }
    context.program(program, folder, env.getOrDefault("PATH", Optional.empty()).orElse(null));
  }

  private void dependOn(IndirectProgram program) {
    String name = program.name();
    if (name.contains("/")) {
      if (!owner.isOwn(owner.name(context.names().path(folder).resolve(name)))) {
        context.indirectProgram(program, folder, null);
      }
      return;
    }
    for (String added : addedToPath) {
      context.indirectProgram(
          new IndirectProgram("./" + name, program.mayBeWritten()), added, null);
    }
    context.indirectProgram(
        program, folder, env.getOrDefault("PATH", Optional.empty()).orElse(null));
  }

  private int start(@Nullable FullOutput output, @Nullable FullOutput errors)
      throws IOException, InterruptedException, TimeoutException {
    ProcessLaunch launch = context.launch(line());
    Path place = context.names().path(folder);
    if (!Files.isDirectory(place)) {
      throw new IOException("its folder does not exist");
    }
    input.accept(launch.folder(place));
    String searchPath = setEnvironment(launch.environment());
    if (limit != null) {
      launch.limit(limit);
    }
    if (outputFile != null) {
      owner.willWrite(outputFile);
    }
    try (OutputStream file =
        outputFile == null
            ? null
            : new FileOutputStream(context.names().path(outputFile).toFile())) {
      if (file != null || output != null || merge) {
        OutputStream toOutput = sink(file, output);
        launch.output(toOutput, merge ? toOutput : sink(null, errors));
      }
      return launch.run(ProgramLookup.locate(words, searchPath, place));
    }
  }

  /**
   * Applies the command's settings to an environment, and returns the PATH for finding the program.
   */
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
              .map(name -> context.names().path(name) + File.pathSeparator)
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
      sinks.add(context.output());
    }
    return new TeeStream(() -> sinks);
  }

  private String text(@Nullable FullOutput captured) {
    String text = captured == null ? "" : captured.toString();
    return trim ? text.strip() : text;
  }
}
