package jbuild.strace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.files.Names;
import jbuild.strace.FileUse.Observation;

/**
 * Goes through a command's system calls in order, and records in {@link FileAccesses} what each one
 * saw and changed.
 */
final class SystemCallReplay {
  /** Linux's limits on the length of a #! line and, below, on a chain of interpreters. */
  private static final int LONGEST_SHEBANG = 256;

  private static final int MOST_INTERPRETERS = 5;
  private static final Pattern SHEBANG = Pattern.compile("#![ \\t]*([^ \\t\\n\\x00]+)");

  /** The calls that act on a link itself, and do not follow it. */
  private static final Pattern ON_LINK =
      Pattern.compile(
          "l(stat|chown|[a-z]+xattr).*|(readlink|unlink|rename|link|symlink|mkdir|mknod|rmdir).*");

  private final FileAccesses accesses;
  private final PathResolver resolver;
  private final Map<String, String> interpreters = new HashMap<>();

  SystemCallReplay(FileAccesses accesses) {
    this.accesses = accesses;
    this.resolver = new PathResolver(accesses);
  }

  /**
   * Records a call, and returns the real path of the file that it acts on, or of a rename's target.
   */
  String take(SystemCall call) {
    String name = call.name();
    boolean follows =
        !(call.has("NOFOLLOW") || call.has("O_EXCL") || ON_LINK.matcher(name).matches());
    boolean twoFiles = name.startsWith("rename") || name.startsWith("link");
    String first =
        twoFiles ? resolver.resolve(call.paths().get(0), call.has("AT_SYMLINK_FOLLOW")) : "";
    // The second text of readlink, and of some others, is what the call returns.
    String path =
        resolver.resolve(
            call.paths().get(twoFiles || name.startsWith("symlink") ? call.paths().size() - 1 : 0),
            follows);
    if (!call.error().isEmpty()) {
      if (twoFiles) {
        look(first);
      }
      failed(call, path);
    } else if (name.startsWith("open") || name.equals("creat")) {
      opened(call, path);
    } else if (name.startsWith("rename")) {
      renamed(call, first, path);
    } else if (name.startsWith("link")) {
      String target = resolver.linkAt(first);
      accesses.observe(first, target.isEmpty() ? Observation.READ : Observation.LINK);
      accesses.of(first).touched = true;
      create(path).linkTarget = target.isEmpty() ? null : target;
    } else {
      succeeded(call, path);
    }
    return path;
  }

  private void failed(SystemCall call, String path) {
    if (call.error().equals("ENOENT") || call.error().equals("ENOTDIR")) {
      accesses.observe(path, Observation.MISSED);
      if (call.error().equals("ENOENT") && call.has("O_DIRECTORY") && !call.has("O_PATH")) {
        accesses.observe(path, Observation.LISTED);
      }
      if (call.has("O_CREAT") || call.name().matches("(mk|rename|link|symlink).*")) {
        accesses.observe(Names.folderOf(path), Observation.MISSED);
      }
    } else {
      look(path);
      if (call.error().equals("ENOTEMPTY")) {
        accesses.observe(path, Observation.LISTED);
      }
    }
    if (call.name().startsWith("exec")) {
      findInterpreters(path, call.folder(), Observation.MISSED);
    }
  }

  private void look(String path) {
    accesses.observe(path, resolver.linkAt(path).isEmpty() ? Observation.FOUND : Observation.LINK);
  }

  private void succeeded(SystemCall call, String path) {
    String name = call.name();
    if (name.startsWith("getdents")) {
      accesses.observe(path, Observation.LISTED);
    } else if (name.startsWith("exec")) {
      accesses.observe(path, Observation.READ);
      findInterpreters(path, call.folder(), Observation.READ);
    } else if (name.startsWith("symlink")) {
      create(path).linkTarget = call.texts().get(0);
    } else if (name.startsWith("mk")) {
      create(path).madeFolder = name.startsWith("mkdir");
    } else if (name.startsWith("unlink") || name.equals("rmdir")) {
      look(path);
      accesses.replace(path);
    } else if (name.startsWith("truncate")) {
      accesses.of(path).changed = true;
      accesses.of(path).changes++;
    } else if (name.contains("chmod") || name.contains("chown") || name.contains("utime")) {
      accesses.of(path).touched = true;
      accesses.of(path).changes++;
      if (!call.texts().get(0).isEmpty()) {
        look(path);
      }
    } else if (name.equals("chroot") || name.equals("pivot_root")) {
      accesses.blindSpots().add(name);
    } else {
      look(path);
    }
  }

  private void opened(SystemCall call, String resolved) {
    // Prefer the path that the kernel reports, which is right even if a link on the way is gone by
    // now.
    boolean known =
        call.opened().startsWith("/")
            && !call.opened().endsWith(" (deleted)")
            && !call.has("O_TMPFILE");
    String path = known ? call.opened() : resolved;
    if (!path.equals(resolved)) {
      look(resolved);
    }
    FileUse use = accesses.of(path);
    if (call.has("O_DIRECTORY") || call.has("O_PATH") || call.has("O_TMPFILE")) {
      look(path);
    } else if (call.has("O_EXCL") && call.has("O_CREAT")) {
      create(path);
    } else if (call.has("O_TRUNC") || call.name().equals("creat")) {
      accesses.observe(Names.folderOf(path), Observation.FOUND);
      accesses.replace(path);
    } else if (call.has("O_WRONLY|O_CREAT|O_NOCTTY|O_NONBLOCK")) {
      // These are the flags of touch, which writes nothing.
      use.touched = true;
    } else {
      use.openedToCreate |= call.has("O_CREAT") && !use.saw(Observation.READ);
      if (!call.has("O_WRONLY")) {
        accesses.observe(path, Observation.READ);
      }
      boolean writes = !call.has("O_RDONLY") || call.has("O_CREAT");
      use.changed |= writes;
      use.changes += writes ? 1 : 0;
      use.finishedAt = writes || !use.changed ? 0 : call.nanos();
    }
  }

  private void renamed(SystemCall call, String from, String to) {
    if (from.equals(to)) {
      look(from);
      return;
    }
    if (!resolver.linkAt(from).isEmpty()) {
      accesses.observe(from, Observation.LINK);
    }
    if (call.has("RENAME_EXCHANGE")) {
      accesses.observe(to, Observation.READ);
    }
    accesses.observe(Names.folderOf(to), Observation.FOUND);
    boolean exclusive = call.has("RENAME_NOREPLACE") && !accesses.of(to).replaced;
    FileUse target = accesses.rename(from, to);
    target.createdExclusively |= exclusive;
    target.finishedAt = call.nanos();
  }

  private FileUse create(String path) {
    accesses.observe(Names.folderOf(path), Observation.FOUND);
    boolean exclusive = !accesses.of(path).replaced;
    FileUse use = accesses.replace(path);
    use.createdExclusively |= exclusive;
    return use;
  }

  /**
   * Records the interpreters that a script's #! line leads to. The kernel opens them by itself, so
   * no call names them.
   */
  private void findInterpreters(String program, String folder, Observation what) {
    String script = program;
    for (int depth = 0; depth < MOST_INTERPRETERS; depth++) {
      String interpreter = interpreters.computeIfAbsent(script, SystemCallReplay::interpreterOf);
      if (interpreter.isEmpty()) {
        return;
      }
      script =
          resolver.resolve(
              interpreter.startsWith("/") ? interpreter : folder + "/" + interpreter, true);
      accesses.observe(script, what);
    }
  }

  private static String interpreterOf(String program) {
    if (!new File(program).isFile()) {
      return "";
    }
    try (InputStream in = new FileInputStream(program)) {
      Matcher line = SHEBANG.matcher(new String(in.readNBytes(LONGEST_SHEBANG), UTF_8));
      return line.lookingAt() ? line.group(1) : "";
    } catch (IOException e) {
      return "";
    }
  }
}
