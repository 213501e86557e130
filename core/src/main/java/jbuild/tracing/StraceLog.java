package jbuild.tracing;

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

/** Reads the lines that strace writes with -f -y -xx -ttt, and follows each process's folder. */
public final class StraceLog {
  private static final String UNFINISHED = " <unfinished ...>";

  /** A thread that calls exec goes on under the number of its process. */
  private static final Pattern TAKEOVER = Pattern.compile(" <pid changed to (\\d+) \\.\\.\\.>$");

  private static final Pattern LINE =
      Pattern.compile("(\\d++) ++(\\d{1,10}\\.\\d{6} )(<\\.\\.\\. \\w+ resumed>)?");
  private static final Pattern RESULT = Pattern.compile(" = (-?\\d++)(?:<([^>]*+)>)?[^ ]* ?(\\w*)");

  /** Not ranges, which Java matches more slowly. One run of LaTeX gives megabytes of these. */
  private static final String HEX = "[\\\\x0123456789abcdef]";

  /** A folder that is open, a text, or the one and then the other. */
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
   * The children that have not been heard of yet, oldest first, by the number that fork returned.
   */
  private final Map<String, Folder> expected = new LinkedHashMap<>();

  /** The calls of children that strace has seen before it has said whose they are. */
  private final Map<String, List<String>> orphans = new LinkedHashMap<>();

  /** A reader for the log of a command that began in a folder, given by its real path. */
  public StraceLog(String start, FileAccesses accesses) {
    this.start = start;
    this.replay = new SystemCallReplay(accesses);
  }

  /** Takes the next line. One that is damaged is passed over. */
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
    Matcher takeover = call.endsWith(" ...>") ? TAKEOVER.matcher(call) : null;
    if (takeover != null && takeover.find()) {
      unfinished.put(takeover.group(1), call.substring(0, takeover.start()));
    } else if (call.endsWith(UNFINISHED)) {
      unfinished.put(process, call.substring(0, call.length() - UNFINISHED.length()));
    } else if (folders.containsKey(process)) {
      take(process, call);
    } else {
      orphans.computeIfAbsent(process, same -> new ArrayList<>()).add(call);
    }
    adoptOrphans(false);
  }

  /** Takes the calls that still wait for their process to be placed. */
  public void end() {
    adoptOrphans(true);
  }

  /**
   * In a PID namespace fork returns another number than strace shows. Such a process is taken for
   * the newest child that is still expected, once no fork is under way that could explain it.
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

  /** Finds a call's paths. An empty one means a descriptor, which was opened before. */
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
