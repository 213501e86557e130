package jbuild.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import jbuild.console.ninja.NinjaProgram;
import jbuild.errors.BadRequest;
import jbuild.event.Event;
import jbuild.noop.CommandWords;
import jbuild.noop.NoOpCheck;
import jbuild.print.Printable;
import jbuild.process.StdoutRedirect;
import jbuild.session.RoundResult;
import jbuild.variables.VariableCommands;
import jbuild.watcher.WatchControls;

/**
 * The entry point. It first tries for a no-op answer, which needs neither the flags parsed nor the
 * project opened, and only then parses the command line and carries it out.
 */
public final class Main {

  private final PrintStream out = stream(FileDescriptor.out);
  private final PrintStream err = stream(FileDescriptor.err);

  Main() {}

  private static PrintStream stream(FileDescriptor descriptor) {
    return new PrintStream(
        new BufferedOutputStream(new FileOutputStream(descriptor)), false, UTF_8);
  }

  /** Runs jbuild, and ends the process with its exit code. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (Boolean.getBoolean("jbuild.training")) {
      // Only a start from the jar, as here, loads the classes that read its manifest.
      ClassArchiveTraining.run();
    }
    if (Runtime.version().feature() < 25 && System.getProperty("os.name").equals("Linux")) {
      // This spares a helper process for each command. Java 25 deprecates it.
      System.setProperty("jdk.lang.Process.launchMechanism", "VFORK");
    }
    // The libraries that log have no logger, and would say so.
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    Main program = new Main();
    Shutdown shutdown = new Shutdown(program.err);
    StdoutRedirect.divert(program.err);
    int exitCode = RoundResult.FAILED.exitCode();
    try {
      // The launcher sets this when it is called through a link whose name ends in "ninja".
      exitCode =
          Boolean.getBoolean("jbuild.ninja")
              ? program.runAsNinja(List.of(arguments))
              : program.run(List.of(arguments)).exitCode();
    } catch (OutOfMemoryError e) {
      shutdown.ranOutOfMemory();
    } catch (RuntimeException | Error e) {
      program.err.println("jbuild: a fault in jbuild itself:");
      e.printStackTrace(program.err);
    } finally {
      program.out.flush();
      program.err.flush();
    }
    shutdown.exit(exitCode);
  }

  /**
   * Guesses the working folder from {@code -C}, without parsing. A wrong guess only misses the
   * no-op answer.
   */
  private static Path folderIn(List<String> arguments) {
    int flag = arguments.indexOf("-C");
    return Path.of(flag < 0 || flag + 1 == arguments.size() ? "" : arguments.get(flag + 1));
  }

  int runAsNinja(List<String> arguments) {
    return new NinjaProgram(out, err, flags -> OptionParser.parseAtStart(flags).request())
        .run(arguments);
  }

  RoundResult run(List<String> arguments) {
    long start = System.nanoTime();
    CommandWords call = new CommandWords(System.getProperty("user.dir"), arguments);
    VariableCommands variableCommands = new VariableCommands();
    String outputMode = NoOpCheck.outputModeIfCurrent(call, folderIn(arguments), variableCommands);
    if (outputMode != null) {
      try (Display display =
          new Display(
              OutputMode.options(outputMode),
              out,
              err,
              new WatchControls(),
              Thread.currentThread()::interrupt)) {
        display.on(Event.RoundFinished.idle(true, (System.nanoTime() - start) / 1_000_000));
      }
      return RoundResult.BUILT;
    }
    ParsedOptions options;
    try {
      options = OptionParser.parseAtStart(arguments);
    } catch (BadRequest e) {
      err.println("jbuild: error: " + Printable.text(requireNonNull(e.getMessage())));
      return RoundResult.BAD_REQUEST;
    }
    if (options.has(Flags.HELP) || options.has(Flags.VERSION)) {
      String version = Main.class.getPackage().getImplementationVersion();
      out.print(options.has(Flags.HELP) ? PicocliParser.usage() : "jbuild " + version + "\n");
      return RoundResult.BUILT;
    }
    ShellCompletion shell = options.get(Flags.COMPLETION);
    if (shell != null) {
      out.print(shell.script());
      return RoundResult.BUILT;
    }
    return new Invocation(options, variableCommands, out, err).run();
  }
}
