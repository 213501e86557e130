package jbuild.console.ninja;

import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.ninja.tools.NinjaTools;
import jbuild.print.Printable;
import jbuild.process.ExitCodes;
import jbuild.session.RoundResult;
import org.jspecify.annotations.Nullable;

/** Prints a build's events as Ninja would. For any thread. */
final class NinjaOutput implements Listener {
  private static final Pattern COLOURS = Pattern.compile("\\e\\[[0-?]*[ -/]*[@-~]");
  private static final Pattern UNKNOWN_TARGET =
      Pattern.compile(
          "(?s)the target \"(.*)\" is in no build statement\\.(?: Did you mean \"(.*)\"\\?)?.*");
  private static final Pattern MISSING_INPUT =
      Pattern.compile(
          "(?s)[^\\n]*?:\\d+: ([^\\n]*) is missing, and no rule makes it\\.[^\\n]*\\n  needed by ([^\\n]*?) \\(rule .*");
  private static final int RECENT = 8;

  private final NinjaCommandLine line;
  private final StatusFormat format;
  private final PrintStream out;
  private final PrintStream err;
  private final boolean onTerminal;

  /** Whether each line takes the place of the one before. */
  private final boolean overwrites;

  private final long began = System.nanoTime();

  /** The jobs that have started, and those that may still start. Together they are the total. */
  private final Set<String> started = new HashSet<>();

  private final Set<String> waiting = new HashSet<>();
  private final Map<Event.JobName, String> commands = new HashMap<>();
  private final Map<Event.JobName, List<String>> outputs = new HashMap<>();
  private final Deque<Long> recentEnds = new ArrayDeque<>();
  private final List<Event.WouldRun> wouldRun = new ArrayList<>();
  private final StringBuilder heldBack = new StringBuilder();
  private Event.@Nullable JobName terminalOwner;
  private int finished;
  private int failed;
  private int exitCode = 1;
  private boolean inLine;

  NinjaOutput(NinjaCommandLine line, PrintStream out, PrintStream err) {
    this.line = line;
    this.out = out;
    this.err = err;
    this.format = new StatusFormat(System.getenv().getOrDefault("NINJA_STATUS", "[%f/%t] "));
    this.onTerminal =
        System.getProperty("jbuild.terminals", "").contains("1")
            && !System.getenv().getOrDefault("TERM", "dumb").equals("dumb");
    this.overwrites = onTerminal && !line.verbose && !line.dryRun;
    // A wrong format is refused before any job runs.
    format.of(progress());
  }

  /** Takes the targets of the jobs that are not done. */
  synchronized void setPending(List<String> targets) {
    waiting.clear();
    targets.stream().filter(target -> !started.contains(target)).forEach(waiting::add);
  }

  @Override
  public synchronized void on(Event event) {
    if (event instanceof Event.JobQueued job && !started.contains(job.job().target())) {
      waiting.add(job.job().target());
    } else if (event instanceof Event.Writing job) {
      outputs.put(job.job(), job.outputs());
    } else if (event instanceof Event.JobStarted job) {
      started(job);
    } else if (event instanceof Event.JobFinished job) {
      finished(job);
    } else if (event instanceof Event.WouldRun job) {
      explain(job.job(), job.reason());
      wouldRun.add(job);
    } else if (event instanceof Event.Warning warning) {
      tell("ninja: warning: " + warning.text());
    } else if (event instanceof Event.BuildError error) {
      tell("ninja: error: " + inNinjasWords(error.text()));
    }
    out.flush();
  }

  private static String inNinjasWords(String error) {
    Matcher target = UNKNOWN_TARGET.matcher(error);
    Matcher missing = MISSING_INPUT.matcher(error);
    if (target.matches()) {
      return NinjaTools.unknownTarget(target.group(1), target.group(2));
    }
    return missing.matches()
        ? "'%s', needed by '%s', missing and no known rule to make it"
            .formatted(missing.group(1), missing.group(2))
        : error;
  }

  private void explain(Event.JobName job, String reason) {
    if (line.modes.contains("explain")) {
      tell("ninja explain: " + job.target() + " is dirty: " + reason);
    }
  }

  private void tell(String message) {
    endLine();
    out.flush();
    err.print(Printable.text(message) + "\n");
    err.flush();
  }

  private void started(Event.JobStarted job) {
    explain(job.job(), job.reason());
    waiting.remove(job.job().target());
    started.add(job.job().target());
    commands.put(job.job(), String.join(" && ", job.commands()));
    if (job.ownsTerminal() || overwrites) {
      status(job.job());
    }
    if (job.ownsTerminal()) {
      endLine();
      terminalOwner = job.job();
    }
  }

  private void finished(Event.JobFinished job) {
    finished = Math.min(finished + 1, started.size());
    recentEnds.add(System.nanoTime());
    if (recentEnds.size() > RECENT) {
      recentEnds.remove();
    }
    if (job.job().equals(terminalOwner)) {
      terminalOwner = null;
      print(heldBack.toString());
      heldBack.setLength(0);
    } else if (job.status() != Event.Status.CANCELLED) {
      status(job.job());
    }
    String command = commands.remove(job.job());
    List<String> made =
        Objects.requireNonNullElse(outputs.remove(job.job()), List.of(job.job().target()));
    String said =
        onTerminal || !System.getenv().getOrDefault("CLICOLOR_FORCE", "0").equals("0")
            ? job.output()
            : COLOURS.matcher(job.output()).replaceAll("");
    if (job.status() == Event.Status.FAILED) {
      failed++;
      exitCode = ExitCodes.in(job.error());
      // Only a failure that is not the command's own needs more words.
      String cause = job.error().contains("exit code") ? "" : "ninja: " + job.error() + "\n";
      said =
          "FAILED: [code="
              + exitCode
              + "] "
              + String.join(" ", made)
              + " \n"
              + command
              + "\n"
              + said
              + cause;
    }
    if (!said.isEmpty() && job.status() != Event.Status.CANCELLED) {
      endLine();
      print(said.endsWith("\n") ? said : said + "\n");
    }
  }

  private StatusFormat.Progress progress() {
    double rate =
        recentEnds.size() < 2
            ? Double.NaN
            : (recentEnds.size() - 1) * 1e9 / (recentEnds.getLast() - recentEnds.getFirst());
    return new StatusFormat.Progress(
        started.size(),
        finished,
        started.size() + waiting.size(),
        (System.nanoTime() - began) / 1e9,
        rate);
  }

  private void status(Event.JobName job) {
    String text =
        line.verbose || job.description().isEmpty()
            ? commands.getOrDefault(job, job.target())
            : job.description();
    if (!line.quiet && !overwrites) {
      print(format.of(progress()) + text + "\n");
    } else if (!line.quiet && terminalOwner == null) {
      // With wrapping off, a long line cannot spill into a second one.
      out.print("\r\033[?7l" + format.of(progress()) + Printable.name(text) + "\033[K\033[?7h");
      inLine = true;
    }
  }

  private void print(String text) {
    if (terminalOwner == null) {
      out.print(text);
    } else {
      heldBack.append(text);
    }
  }

  private void endLine() {
    out.print(inLine ? "\n" : "");
    inLine = false;
  }

  /** Prints the last line, and returns the exit code. */
  synchronized int conclude(RoundResult result) {
    wouldRun.forEach(job -> waiting.add(job.job().target()));
    for (Event.WouldRun job : wouldRun) {
      waiting.remove(job.job().target());
      started.add(job.job().target());
      commands.put(job.job(), String.join(" && ", job.commands()));
      finished++;
      status(job.job());
    }
    endLine();
    if (result == RoundResult.BUILT) {
      out.print(started.isEmpty() && !line.quiet ? "ninja: no work to do.\n" : "");
    } else if (result == RoundResult.INTERRUPTED || failed > 0) {
      String cause =
          result == RoundResult.INTERRUPTED
              ? "interrupted by user"
              : failed < line.failures
                  ? "cannot make progress due to previous errors"
                  : line.failures > 1 ? "subcommands failed" : "subcommand failed";
      out.print("ninja: build stopped: " + cause + ".\n");
    }
    out.flush();
    return result == RoundResult.BUILT || result == RoundResult.INTERRUPTED
        ? result.exitCode()
        : exitCode;
  }
}
