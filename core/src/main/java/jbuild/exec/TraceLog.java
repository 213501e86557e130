package jbuild.exec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the lines that strace writes with -f -y -xx, and follows each process's folder. */
final class TraceLog {
  private static final String UNFINISHED = " <unfinished ...>";
  private static final Pattern PROCESS = Pattern.compile("(\\d++) ++(<\\.\\.\\. \\w+ resumed>)?");
  private static final Pattern RESULT = Pattern.compile(" = (-?\\d++)[^ ]* ?(\\w*)");

  /** Not ranges, which Java matches more slowly. One run of LaTeX gives megabytes of these. */
  private static final String HEX = "[\\\\x0123456789abcdef]";

  /** A folder that is open, a text, or the one and then the other. */
  private static final Pattern PATH =
      Pattern.compile("(?=[<\"])(?:<(" + HEX + "+)>(?:, (?=\"))?)?(?:\"(" + HEX + "*)\")?");

  private static final Set<String> FORKS = Set.of("clone", "clone3", "fork", "vfork");
  private static final Set<String> CHANGES =
      Set.of(
          "mkdir",
          "mkdirat",
          "rmdir",
          "unlink",
          "unlinkat",
          "truncate",
          "truncate64",
          "mknod",
          "mknodat",
          "utime",
          "utimes",
          "utimensat",
          "futimesat",
          "chmod",
          "fchmodat");

  private final Accesses accesses;

  /** Each process's folder. Threads share theirs. */
  private final Map<String, AtomicReference<String>> folders = new HashMap<>();

  private final Map<String, String> unfinished = new HashMap<>();

  /** The calls of children that strace has seen before it has said whose they are. */
  private final Map<String, List<String>> orphans = new HashMap<>();

  private final String start;

  TraceLog(String start, Accesses accesses) {
    this.start = start;
    this.accesses = accesses;
  }

  void line(String text) {
    Matcher line = PROCESS.matcher(text);
    if (!line.lookingAt()) {
      return;
    }
    String process = line.group(1);
    String call =
        (line.group(2) == null ? "" : Objects.requireNonNullElse(unfinished.remove(process), ""))
            + text.substring(line.end());
    if (folders.isEmpty()) {
      folders.put(process, new AtomicReference<>(start));
    }
    if (call.endsWith(UNFINISHED)) {
      unfinished.put(process, call.substring(0, call.length() - UNFINISHED.length()));
    } else {
      take(process, call);
    }
  }

  private void take(String process, String text) {
    AtomicReference<String> folder = folders.get(process);
    if (folder == null) {
      orphans.computeIfAbsent(process, same -> new ArrayList<>()).add(text);
      return;
    }
    int open = text.indexOf('(');
    int equals = text.lastIndexOf(" = ");
    Matcher result = RESULT.matcher(text);
    if (open < 1 || equals < open || !result.region(equals, text.length()).lookingAt()) {
      return;
    }
    String name = text.substring(0, open);
    String arguments = text.substring(open, equals);
    boolean succeeded = !result.group(1).startsWith("-");
    if (FORKS.contains(name) && succeeded) {
      String child = result.group(1);
      folders.put(
          child, arguments.contains("CLONE_FS") ? folder : new AtomicReference<>(folder.get()));
      Objects.requireNonNullElse(orphans.remove(child), List.<String>of())
          .forEach(early -> take(child, early));
      return;
    }
    List<String> paths =
        paths(
            arguments,
            requireNonNull(folder.get()),
            name.startsWith("getdents") || name.equals("fchdir"));
    if (paths.isEmpty() || name.equals("getcwd")) {
      return;
    }
    if (!succeeded) {
      failed(name, arguments, result.group(2), paths.get(0));
    } else if (name.endsWith("chdir")) {
      folder.set(paths.get(0));
      accesses.probed.add(paths.get(0));
    } else {
      succeeded(name, arguments, paths);
    }
  }

  private void failed(String name, String arguments, String error, String path) {
    if ((error.equals("ENOENT") || error.equals("ENOTDIR"))
        && !CHANGES.contains(name)
        && !arguments.contains("O_CREAT")) {
      accesses.missed.add(path);
      if (error.equals("ENOENT") && arguments.contains("O_DIRECTORY")) {
        accesses.listed.add(path);
      }
    } else if (error.equals("EACCES")) {
      accesses.probed.add(path);
    }
  }

  private void succeeded(String name, String arguments, List<String> paths) {
    String path = paths.get(0);
    String last = paths.get(paths.size() - 1);
    if (name.startsWith("getdents")) {
      accesses.listed.add(path);
    } else if (name.startsWith("open") || name.equals("creat")) {
      opened(path, name.equals("creat") ? "O_WRONLY|O_TRUNC" : arguments);
    } else if (name.startsWith("exec")) {
      accesses.read.add(path);
    } else if (name.startsWith("rename")) {
      accesses.written.add(path);
      made(last);
    } else if (name.startsWith("link")) {
      accesses.read.add(path);
      made(last);
    } else if (name.startsWith("symlink")) {
      made(last);
    } else {
      (CHANGES.contains(name) ? accesses.written : accesses.probed).add(path);
    }
  }

  private void opened(String path, String flags) {
    if (flags.contains("O_DIRECTORY") || flags.contains("O_PATH") || flags.contains("O_TMPFILE")) {
      accesses.probed.add(path);
    } else if (flags.contains("O_TRUNC") || flags.contains("O_EXCL")) {
      made(path);
    } else {
      if (!flags.contains("O_WRONLY")) {
        accesses.read.add(path);
      }
      if (!flags.contains("O_RDONLY") || flags.contains("O_CREAT")) {
        accesses.written.add(path);
      }
    }
  }

  private void made(String path) {
    accesses.written.add(path);
    if (!accesses.read.contains(path)) {
      accesses.made.add(path);
    }
  }

  /**
   * The paths among a call's arguments. An empty one means a descriptor, which was opened before.
   */
  private static List<String> paths(String arguments, String folder, boolean byDescriptor) {
    List<String> paths = new ArrayList<>();
    Matcher found = PATH.matcher(arguments);
    while (found.find()) {
      String base = found.group(1) == null ? folder : decode(found.group(1));
      String path = found.group(2) == null ? "" : decode(found.group(2));
      if (!path.isEmpty()) {
        paths.add(path.startsWith("/") ? path : base + "/" + path);
      } else if (byDescriptor && found.group(1) != null) {
        paths.add(base);
      }
    }
    return paths;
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
