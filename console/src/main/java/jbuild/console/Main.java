package jbuild.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import jbuild.event.Event;
import jbuild.exec.Printing;
import jbuild.print.Printable;
import jbuild.rules.CommandAnswers;
import jbuild.session.Call;
import jbuild.session.Shortcut;
import jbuild.session.Verdict;
import jbuild.text.BadRequest;
import jbuild.watcher.Controls;

/** The program. */
public final class Main {

  private final PrintStream out = stream(FileDescriptor.out);
  private final PrintStream err = stream(FileDescriptor.err);

  Main() {}

  private static PrintStream stream(FileDescriptor descriptor) {
    return new PrintStream(
        new BufferedOutputStream(new FileOutputStream(descriptor)), false, UTF_8);
  }

  /** Runs jbuild, and ends the process with its exit code. */
  public static void main(String[] arguments) {
    if (Runtime.version().feature() < 25 && System.getProperty("os.name").equals("Linux")) {
      // This spares a helper process for each command. Java 25 deprecates it.
      System.setProperty("jdk.lang.Process.launchMechanism", "VFORK");
    }
    // The libraries that log have no logger, and would say so.
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    Main program = new Main();
    Ending ending = new Ending(program.err);
    Printing.divert(program.err);
    Verdict verdict = Verdict.FAILED;
    try {
      verdict = program.run(List.of(arguments));
    } catch (OutOfMemoryError e) {
      ending.ranOutOfMemory();
    } catch (RuntimeException | Error e) {
      program.err.println("jbuild: a fault in jbuild itself:");
      e.printStackTrace(program.err);
    } finally {
      program.out.flush();
      program.err.flush();
    }
    ending.exit(verdict);
  }

  /** Where a command line seems to say that the project is. */
  private static Path folderIn(List<String> arguments) {
    int flag = arguments.indexOf("-C");
    return Path.of(flag < 0 || flag + 1 == arguments.size() ? "" : arguments.get(flag + 1));
  }

  Verdict run(List<String> arguments) {
    long start = System.nanoTime();
    Call call = new Call(System.getProperty("user.dir"), arguments);
    CommandAnswers answers = new CommandAnswers();
    String manner = Shortcut.take(call, folderIn(arguments), answers);
    if (manner != null) {
      try (Display display =
          new Display(
              Manner.options(manner),
              out,
              err,
              new Controls(),
              Thread.currentThread()::interrupt)) {
        display.on(Event.RoundFinished.idle(true, (System.nanoTime() - start) / 1_000_000));
      }
      return Verdict.BUILT;
    }
    Options options;
    try {
      options = OptionParser.parseAtStart(arguments);
    } catch (BadRequest e) {
      err.println("jbuild: error: " + Printable.text(requireNonNull(e.getMessage())));
      return Verdict.BAD_REQUEST;
    }
    if (options.help || options.version) {
      String version = Main.class.getPackage().getImplementationVersion();
      out.print(options.help ? OptionParser.usage() : "jbuild " + version + "\n");
      return Verdict.BUILT;
    }
    if (options.completion != null) {
      out.print(options.completion.script(OptionParser.specs()));
      return Verdict.BUILT;
    }
    return new Invocation(call, options, answers, out, err).run();
  }
}
