package jbuild.ninja;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import jbuild.depfile.Depfile;
import jbuild.errors.BadRequest;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.jvm.HeapLimits;
import jbuild.ninja.log.BuildLog;
import jbuild.ninja.log.DepsLog;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.ninja.syntax.Manifest;
import jbuild.store.Table;
import jbuild.text.Bytes;
import jbuild.text.Decoder;
import org.jspecify.annotations.Nullable;

/** Ninja's two logs for one Ninja file, and what Ninja would conclude from them. For any thread. */
public final class NinjaLogs {
  /** The time of an input that is missing, which no output is ever as new as. */
  static final long NEVER = Long.MAX_VALUE;

  private static final int BYTES_TO_TELL_BINARY = 8192;

  private final Manifest manifest;
  private final Disk disk;
  private final Table<byte[]> stampsAsLeft;
  private final BuildLog commands;
  private final DepsLog deps;
  private final Map<String, String> namesOfPaths = new ConcurrentHashMap<>();
  private boolean mayHaveChanged = true;
  private boolean depsMayHaveChanged = true;

  /**
   * Reads nothing yet.
   *
   * @param stampsAsLeft by the folder of some logs, their stamps when jbuild last brought them up
   *     to date
   */
  NinjaLogs(Manifest manifest, Disk disk, Table<byte[]> stampsAsLeft) {
    this.stampsAsLeft = stampsAsLeft;
    this.manifest = manifest;
    this.disk = disk;
    this.commands = new BuildLog(disk.names().path(manifest.logFolder()));
    this.deps = new DepsLog(disk.names().path(manifest.logFolder()));
  }

  /** Has the files looked at again before their next use, since Ninja may have run. */
  synchronized void expire() {
    mayHaveChanged = true;
    depsMayHaveChanged = true;
  }

  private synchronized void refresh() {
    if (mayHaveChanged) {
      mayHaveChanged = false;
      // Looking at them has a watch tell of their changes.
      stamps();
      commands.refresh();
    }
  }

  /** The larger log is read only when it is needed. */
  private DepsLog deps() {
    refresh();
    if (depsMayHaveChanged) {
      depsMayHaveChanged = false;
      deps.refresh();
    }
    return deps;
  }

  private byte[] stamps() {
    Bytes.Out out = new Bytes.Out();
    for (String file : List.of(BuildLog.FILE, DepsLog.FILE)) {
      out.hash(disk.stamp(Names.prefix(manifest.logFolder()) + file).fingerprint());
    }
    return out.toArray();
  }

  /**
   * Whether nobody has written the logs since {@link #noteAsLeft}, perhaps in an earlier process.
   */
  boolean areAsLeft() {
    return Arrays.equals(stamps(), stampsAsLeft.get(manifest.logFolder()));
  }

  void noteAsLeft() {
    if (!areAsLeft()) {
      stampsAsLeft.put(manifest.logFolder(), stamps());
    }
  }

  /** Lets a task change the logs, and saves them. */
  synchronized void update(BiConsumer<BuildLog, Supplier<DepsLog>> task) throws IOException {
    expire();
    refresh();
    task.accept(commands, this::deps);
    deps.save();
    commands.save();
  }

  /**
   * Has the log stop vouching for an edge's former command, before another one writes its outputs.
   * Otherwise a failure or a kill would leave that entry, and Ninja would trust it once the command
   * is changed back.
   */
  synchronized void withdrawFormerCommand(BuildEdge edge) throws IOException {
    BuildLog.Entry former = entryOf(edge);
    if (former != null
        && former.hash() != commands.hashOf(edge.loggedCommand())
        && !edge.has("generator")) {
      update(
          (log, unused) ->
              edge.paths()
                  .outputs()
                  .forEach(path -> log.put(path, new BuildLog.Entry(0, 0, 0, 0, true))));
    }
  }

  /** The paths of all that an edge makes. */
  List<String> outputsOf(BuildEdge edge, Dyndep added) {
    return added.outputs().isEmpty()
        ? edge.paths().outputs()
        : Stream.concat(
                edge.paths().outputs().stream(), added.outputs().stream().map(manifest::pathOf))
            .toList();
  }

  /** The last entry for an edge's first output. */
  synchronized BuildLog.@Nullable Entry entryOf(BuildEdge edge) {
    refresh();
    return commands.get(edge.paths().outputs().get(0));
  }

  /**
   * Whether a file is what the logged run of an edge has made, and nobody has changed it since. The
   * log alone does not show that: a command may only have touched or moved a file of the user's,
   * and the tool restat gives an entry the time of any edit. So it must also be plainly a tool's
   * file.
   */
  boolean isMadeByLoggedRun(BuildEdge edge, String name) {
    BuildLog.Entry entry = entryOf(edge);
    Path path = disk.names().path(name);
    Stamp stamp = Stamp.read(path, false);
    // By Ninja's version, the recorded time is an output's own or that of the command's start.
    LongPredicate inRun = time -> entry != null && Math.abs(time - entry.time()) <= leeway(entry);
    if (!inRun.test(stamp.modified()) || !inRun.test(stamp.changed())) {
      return false;
    } else if (Files.isSymbolicLink(path)
        || (edge.has("depfile") && name.equals(manifest.nameOf(edge.path("depfile"))))) {
      return true;
    }
    try (InputStream in = new FileInputStream(path.toFile())) {
      boolean binary =
          new String(in.readNBytes(BYTES_TO_TELL_BINARY), StandardCharsets.ISO_8859_1)
              .contains("\0");
      long born =
          Files.readAttributes(path, BasicFileAttributes.class)
              .creationTime()
              .to(TimeUnit.NANOSECONDS);
      return binary && (edge.has("deps") || edge.has("depfile") || inRun.test(born));
    } catch (IOException e) {
      return false;
    }
  }

  /** How far an output's time may lie from its entry's, if that run has made it. */
  static long leeway(BuildLog.Entry entry) {
    return TimeUnit.MILLISECONDS.toNanos(entry.end() - entry.start()) + Stamp.TICK;
  }

  /**
   * The further inputs that Ninja knows of, from its log or from the depfile, or null if that is
   * missing or out of date.
   */
  synchronized @Nullable List<String> discoveredInputs(BuildEdge edge) {
    refresh();
    Collection<String> paths = List.of();
    if (edge.has("deps")) {
      DepsLog.Entry entry = deps().get(edge.paths().outputs().get(0));
      paths =
          entry == null || disk.stamp(edge.id()).modified() > entry.time() ? null : entry.inputs();
    } else if (edge.has("depfile")) {
      String depfile = manifest.nameOf(edge.path("depfile"));
      try {
        paths =
            Depfile.parse(
                    Decoder.read(disk.names().path(depfile), depfile, HeapLimits.TEXT),
                    depfile,
                    path -> true)
                .inputs();
      } catch (BadRequest e) {
        paths = null;
      }
    }
    if (paths == null) {
      return null;
    }
    List<String> names = new ArrayList<>(paths.size());
    for (String path : paths) {
      names.add(nameOf(path));
    }
    return names;
  }

  private String nameOf(String path) {
    return namesOfPaths.computeIfAbsent(path, unused -> disk.resolve(manifest.folder().path(path)));
  }

  /**
   * The files whose times count for an edge: its inputs and some more, and what the phony ones
   * among those stand for.
   */
  Set<String> inputsOf(BuildEdge edge, Dyndep added, List<String> discovered) {
    Set<String> files = new LinkedHashSet<>();
    Set<String> aliases = new HashSet<>();
    Deque<String> todo = new ArrayDeque<>(edge.files().inputs());
    todo.addAll(added.inputs());
    todo.addAll(discovered);
    for (String name = todo.poll(); name != null; name = todo.poll()) {
      BuildEdge maker = manifest.maker(name);
      if (maker == null
          || !maker.isPhony()
          || (maker.files().inputs().isEmpty() && maker.files().orderOnly().isEmpty())) {
        files.add(name);
      } else if (aliases.add(name)) {
        todo.addAll(maker.files().inputs());
        if (disk.stamp(name).present()) {
          files.add(name);
        }
      }
    }
    return files;
  }

  /** The latest time among some files, or {@link #NEVER} if one is missing. */
  static long newest(
      Collection<String> files, Function<String, Stamp> stamps, ToLongFunction<Stamp> time) {
    long newest = 0;
    for (String name : files) {
      Stamp stamp = stamps.apply(name);
      newest =
          Math.max(newest, stamp.kind() == Stamp.Kind.ABSENT ? NEVER : time.applyAsLong(stamp));
    }
    return newest;
  }

  /** Whether Ninja would leave an edge alone, given the time of its newest input. */
  synchronized boolean isCurrent(BuildEdge edge, Dyndep added, long newestInput) {
    refresh();
    boolean generator = edge.has("generator");
    for (String path : outputsOf(edge, added)) {
      Stamp stamp = disk.stamp(manifest.nameOf(path));
      BuildLog.Entry entry = commands.get(path);
      boolean byEntryAlone = entry != null && (edge.has("restat") || added.restat());
      if (stamp.kind() == Stamp.Kind.ABSENT || (!byEntryAlone && stamp.modified() < newestInput)) {
        return false;
      } else if (entry == null
          ? !generator
          : entry.time() < newestInput
              || (!generator && entry.hash() != commands.hashOf(edge.loggedCommand()))) {
        return false;
      }
    }
    return true;
  }
}
