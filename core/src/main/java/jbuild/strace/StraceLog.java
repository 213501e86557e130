package jbuild.strace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses the lines that strace writes with -f -y -xx -ttt, and passes the calls that name files to
 * {@link SystemCallReplay}. It follows each process's working folder, to resolve relative paths.
 */
public final class StraceLog {
  private static final String UNFINISHED = " <unfinished ...>";

  /** Matches strace's note that a thread has called exec, and goes on under its process's id. */
  private static final Pattern PID_CHANGE = Pattern.compile(" <pid changed to (\\d+) \\.\\.\\.>$");

  private static final Pattern LINE =
      Pattern.compile("(\\d++) ++(\\d{1,10}\\.\\d{6} )(<\\.\\.\\. \\w+ resumed>)?");
  private static final Pattern RESULT = Pattern.compile(" = (-?\\d++)(?:<([^>]*+)>)?[^ ]* ?(\\w*)");

  /**
   * The characters of a hex-escaped text. They are listed one by one because Java matches ranges
   * more slowly, and one run of LaTeX gives megabytes of them.
   */
  private static final String HEX = "[\\\\x0123456789abcdef]";

  /**
   * Matches a descriptor's path in angle brackets, a quoted text, or the one and then the other.
   */
  private static final Pattern PATH =
      Pattern.compile("(?=[<\"])(?:<(" + HEX + "+)>(?:, (?=\"))?)?(?:\"(" + HEX + "*)\")?");

  private static final Pattern FORK = Pattern.compile("[\\d.]+ (clone3?|v?fork)\\(");
  private static final Set<String> BY_DESCRIPTOR =
      Set.of("getdents", "getdents64", "fchdir", "fchmod", "utimensat");

  /** A working folder. Threads share theirs. */
  private static final class Folder {
    String path;

    Folder(String path) {
      this.path = path;
    }
  }

  private final SystemCallReplay replay;
  private final String start;
  private final Map<String, Folder> folders = new HashMap<>();
  private final Map<String, String> unfinished = new HashMap<>();

  /**
   * The working folders of the children that were forked but have made no call yet, oldest first,
   * by the id that fork returned.
   */
  private final Map<String, Folder> expected = new LinkedHashMap<>();

  /**
   * The calls of processes that appear in the log before the fork that made them has returned. They
   * are held back until their working folder is known.
   */
  private final Map<String, List<String>> orphans = new LinkedHashMap<>();

  /**
   * Creates a parser for the log of a command that began in {@code start}, which is a real path.
   */
  public StraceLog(String start, FileAccesses accesses) {
    this.start = start;
    this.replay = new SystemCallReplay(accesses);
  }

  /** Parses the next line. One that is damaged is skipped. */
  public void line(String text) {
    Matcher line = LINE.matcher(text);
    if (!line.lookingAt()) {
      return;
    }
    String process = line.group(1);
    String call =
        (line.group(3) == null
                ? line.group(2)
                : Objects.requireNonNullElse(unfinished.remove(process), ""))
            + text.substring(line.end());
    if (folders.isEmpty()) {
      folders.put(process, new Folder(start));
    }
    Matcher pidChange = call.endsWith(" ...>") ? PID_CHANGE.matcher(call) : null;
    if (pidChange != null && pidChange.find()) {
      unfinished.put(pidChange.group(1), call.substring(0, pidChange.start()));
    } else if (call.endsWith(UNFINISHED)) {
      unfinished.put(process, call.substring(0, call.length() - UNFINISHED.length()));
    } else if (folders.containsKey(process)) {
      take(process, call);
    } else {
      orphans.computeIfAbsent(process, same -> new ArrayList<>()).add(call);
    }
    adoptOrphans(false);
  }

  /** Ends the log, and processes the calls that were held back because their parent was unknown. */
  public void end() {
    adoptOrphans(true);
  }

  /**
   * Matches unknown processes with the forks that made them, and processes their calls. In a PID
   * namespace fork returns another id than strace shows. Such a process is taken for the newest
   * child that is still expected, once no fork is under way that could explain it.
   */
  private void adoptOrphans(boolean atEnd) {
    while (!orphans.isEmpty()) {
      String process =
          orphans.keySet().stream().filter(expected::containsKey).findFirst().orElse(null);
      String child = process;
      if (process == null) {
        if (!atEnd
            && unfinished.values().stream().anyMatch(call -> FORK.matcher(call).lookingAt())) {
          return;
        }
        process = orphans.keySet().iterator().next();
        child = expected.keySet().stream().reduce((older, newer) -> newer).orElse("");
      }
      folders.put(process, Objects.requireNonNullElse(expected.remove(child), new Folder(start)));
      for (String call : requireNonNull(orphans.remove(process))) {
        take(process, call);
      }
    }
  }

  private void take(String process, String text) {
    Folder folder = requireNonNull(folders.get(process));
    int space = text.indexOf(' ');
    int open = text.indexOf('(');
    int equals = text.lastIndexOf(" = ");
    Matcher result = RESULT.matcher(text);
    if (space < 8
        || space > 17
        || open <= space
        || equals < open
        || !result.region(equals, text.length()).lookingAt()) {
      return;
    }
    String name = text.substring(space + 1, open);
    String arguments = text.substring(open, equals);
    boolean succeeded = !result.group(1).startsWith("-");
    if (name.startsWith("clone") || name.endsWith("fork")) {
      if (succeeded) {
        expected.remove(result.group(1));
        expected.put(
            result.group(1), arguments.contains("CLONE_FS") ? folder : new Folder(folder.path));
      }
      return;
    }
    List<String> texts = new ArrayList<>();
    List<String> paths = new ArrayList<>();
    findPaths(arguments, folder, BY_DESCRIPTOR.contains(name), texts, paths);
    if (!paths.isEmpty() && !name.equals("getcwd")) {
      String opened = result.group(2) == null ? "" : decode(result.group(2));
      String reached =
          replay.take(
              new SystemCall(
                  name,
                  arguments,
                  texts,
                  paths,
                  opened,
                  succeeded ? "" : result.group(3),
                  nanos(text.substring(0, space)),
                  folder.path));
      folder.path = succeeded && name.endsWith("chdir") ? reached : folder.path;
    }
  }

  private static long nanos(String seconds) {
    try {
      return Long.parseLong(seconds.replace(".", "")) * 1000;
    } catch (NumberFormatException e) {
      return 0;
    }
  }

  /**
   * Finds the paths in a call's arguments. An empty text means that the call acts on a descriptor,
   * which counts only if {@code byDescriptor} is set.
   */
  private static void findPaths(
      String arguments,
      Folder folder,
      boolean byDescriptor,
      List<String> texts,
      List<String> paths) {
    Matcher found = PATH.matcher(arguments);
    while (found.find()) {
      String base = found.group(1) == null ? folder.path : decode(found.group(1));
      if (base.startsWith("/")
          && arguments.startsWith("AT_FDCWD", found.start() - "AT_FDCWD".length())) {
        // Newer versions of strace show the working folder, which is surer than following it.
        folder.path = base;
      }
      String text = found.group(2) == null ? "" : decode(found.group(2));
      String path = text.startsWith("/") ? text : text.isEmpty() ? base : base + "/" + text;
      if (path.startsWith("/") && (!text.isEmpty() || (byDescriptor && found.group(1) != null))) {
        texts.add(text);
        paths.add(
            path.startsWith("/proc/self/cwd")
                ? folder.path + path.substring("/proc/self/cwd".length())
                : path);
      }
    }
  }

  private static String decode(String escaped) {
    try {
      return new String(HexFormat.of().parseHex(escaped.replace("\\x", "")), UTF_8)
          .replace("\0", "");
    } catch (IllegalArgumentException e) {
      return ""; // The line was cut short.
    }
  }
}
