package jbuild.console;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.rules.Rule;
import jbuild.text.Template;
import org.jline.jansi.Ansi;
import org.jspecify.annotations.Nullable;

/**
 * All that jbuild prints. On a terminal it keeps a line of progress below the log; while a task has
 * the terminal it holds everything back. For any thread.
 */
final class Display implements Listener, AutoCloseable {
  private static final long FRAME_MILLIS = 50;

  /** With wrapping off, a long line is cut at the edge, however wide its characters are. */
  private static final String WRAP_OFF = "\033[?7l";

  private static final String WRAP_ON = "\033[?7h";

  private final PrintStream out;
  private final Palette palette;
  private final Log log;
  private final @Nullable JsonLog json;
  private final Progress progress;
  private final @Nullable Timer frames;
  private final List<Event> heldBack = new ArrayList<>();
  private Event.@Nullable JobName borrower;
  private String shown = "";
  private boolean closed;

  Display(Options options, PrintStream out, PrintStream err) {
    this.out = out;
    boolean terminal = !options.json && isTerminal();
    boolean live = terminal && !options.quiet && !isSet("CI");
    palette =
        new Palette(
            options.color == Options.Color.ALWAYS
                || (options.color == Options.Color.AUTO && terminal && !isSet("NO_COLOR")));
    Log.Detail detail = live || options.json ? Log.Detail.SUMMARY : Log.Detail.JOBS;
    detail = options.quiet ? Log.Detail.ERRORS : options.verbose ? Log.Detail.COMMANDS : detail;
    PrintStream lines = options.json ? err : out;
    log = new Log(options, detail, palette, text -> print(lines, text), text -> print(err, text));
    json = options.json ? new JsonLog(out) : null;
    progress = new Progress(palette);
    frames = live ? new Timer("jbuild-display", true) : null;
    if (frames != null) {
      frames.schedule(
          new TimerTask() {
            @Override
            public void run() {
              draw();
            }
          },
          FRAME_MILLIS,
          FRAME_MILLIS);
    }
  }

  /** Java cannot tell whether standard output is a terminal, so the launcher says. */
  private static boolean isTerminal() {
    return Boolean.getBoolean("jbuild.terminal") && !"dumb".equals(System.getenv("TERM"));
  }

  private static boolean isSet(String variable) {
    return !System.getenv().getOrDefault(variable, "").isEmpty();
  }

  @Override
  public synchronized void on(Event event) {
    progress.on(event);
    boolean handsBack = event instanceof Event.JobFinished job && job.job().equals(borrower);
    if (borrower != null && !handsBack) {
      heldBack.add(event);
      return;
    }
    show(event);
    if (handsBack) {
      borrower = null;
      heldBack.forEach(this::show);
      heldBack.clear();
    } else if (event instanceof Event.JobStarted started && started.ownsTerminal()) {
      borrower = started.job();
      replaceLine("");
    }
  }

  private void show(Event event) {
    log.on(event);
    if (json != null) {
      json.on(event);
    }
  }

  private void print(PrintStream stream, String text) {
    if (!text.isEmpty()) {
      replaceLine("");
      stream.print(text);
      stream.flush();
    }
  }

  private synchronized void draw() {
    if (borrower == null && !closed) {
      replaceLine(progress.line());
    }
  }

  private void replaceLine(String line) {
    if (!line.equals(shown)) {
      String erase = new Ansi().eraseLine().toString();
      out.print("\r" + (line.isEmpty() ? erase : WRAP_OFF + line + erase + WRAP_ON));
      out.flush();
      shown = line;
    }
  }

  /** Lists rules and tasks: each with its help line or, lacking that, with what it makes. */
  synchronized void list(Collection<Rule> rules) {
    int width = rules.stream().mapToInt(rule -> rule.name().length()).max().orElse(0);
    for (Rule rule : rules) {
      if (json != null) {
        json.list(rule);
        continue;
      }
      String help = rule.policy().help();
      String makes = String.join(", ", rule.paths().to().stream().map(Template::source).toList());
      String about =
          help.isEmpty()
              ? palette.faint(Printable.name(rule.task() ? "(task)" : makes))
              : Printable.name(help);
      String gap = " ".repeat(width - rule.name().length() + 2);
      print(out, palette.rule(Printable.name(rule.name())) + gap + about + "\n");
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (frames != null) {
      frames.cancel();
    }
    replaceLine("");
  }
}
