package jbuild.ninja;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.ninja.log.BuildLog;
import jbuild.ninja.log.DepsLog;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.ninja.syntax.Manifest;
import jbuild.outputs.OutputTree;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;

/**
 * After each round, makes Ninja agree that the edges which jbuild finds current are so. It writes
 * their entries into Ninja's logs, and gives an output that is older than an input that input's
 * time. It looks at the edges that the round has checked or that a change may concern, and at all
 * of them if someone else has written the logs.
 */
final class LogUpdater {
  private final Manifest manifest;
  private final NinjaLogs logs;
  private final DyndepFiles dyndeps;
  private final Disk disk;
  private final Ownership ownership;
  private final Engine engine;

  /**
   * The edges that have run in this process, and those among them whose run is not logged yet. Any
   * thread adds to these.
   */
  private final Set<BuildEdge> ran = ConcurrentHashMap.newKeySet();

  private final Set<BuildEdge> unlogged = ConcurrentHashMap.newKeySet();

  private final Set<String> changed = new HashSet<>();
  private final Set<BuildEdge> todo = new LinkedHashSet<>();

  /** Whether it has been made sure that the logs are as jbuild last left them. */
  private boolean logsChecked;

  private final Map<String, Stamp> stamps = new HashMap<>();
  private final Map<String, Boolean> asInGraph = new HashMap<>();
  private long firstStart;

  LogUpdater(
      Manifest manifest, NinjaLogs logs, DyndepFiles dyndeps, OutputTree tree, Engine engine) {
    this.manifest = manifest;
    this.logs = logs;
    this.dyndeps = dyndeps;
    this.disk = tree.disk();
    this.ownership = tree.ownership();
    this.engine = engine;
  }

  void noteRun(BuildEdge edge) {
    ran.add(edge);
    unlogged.add(edge);
  }

  void noteChecked(BuildEdge edge) {
    todo.add(edge);
  }

  boolean hasRun(BuildEdge edge) {
    return ran.contains(edge);
  }

  void noteChanged(String name) {
    changed.add(name);
  }

  void update() throws IOException {
    if (!logsChecked && !logs.areAsLeft()) {
      todo.addAll(manifest.edges());
    }
    logsChecked = true;
    todo.addAll(unlogged.stream().sorted(Comparator.comparingLong(this::endOf)).toList());
    firstStart =
        unlogged.stream()
            .map(edge -> engine.runRecord(Keys.job(edge.id())))
            .filter(Objects::nonNull)
            .mapToLong(RunRecord::began)
            .min()
            .orElse(Long.MAX_VALUE);
    unlogged.forEach(edge -> changed.addAll(edge.outputs()));
    changed.forEach(this::addUsersOf);
    changed.clear();
    if (todo.isEmpty()) {
      return;
    }
    // An edge that a failure keeps waiting is looked at again after the next round.
    Set<BuildEdge> waiting = new LinkedHashSet<>();
    try {
      logs.update(
          (commands, deps) -> {
            while (!todo.isEmpty()) {
              BuildEdge edge = todo.iterator().next();
              todo.remove(edge);
              Key key = Keys.job(edge.id());
              if (!edge.isPhony()
                  && (engine.value(key).isPresent()
                      ? !bringUpToDate(edge, commands, deps)
                      : engine.knows(key))) {
                waiting.add(edge);
              }
            }
          });
      logs.noteAsLeft();
    } finally {
      todo.addAll(waiting);
      stamps.clear();
      asInGraph.clear();
    }
  }

  private long endOf(BuildEdge edge) {
    RunRecord record = engine.runRecord(Keys.job(edge.id()));
    return record == null ? 0 : record.began() + record.millis();
  }

  /** Adds the edges that read a file, also through phony ones. */
  private void addUsersOf(String first) {
    Set<String> seen = new HashSet<>();
    Deque<String> names = new ArrayDeque<>();
    for (String name = first; name != null; name = names.poll()) {
      for (Key user : engine.usersOf(List.of(Keys.file(name), Keys.seen(name)))) {
        BuildEdge edge = user.kind() == Keys.JOB ? manifest.maker(user.name()) : null;
        if (edge != null && edge.isPhony()) {
          edge.outputs().stream().filter(seen::add).forEach(names::add);
        } else if (edge != null) {
          todo.add(edge);
        }
      }
    }
  }

  private Stamp stamp(String name) {
    return stamps.computeIfAbsent(name, disk::stamp);
  }

  /**
   * Returns false if an input has changed since the graph saw it, so that the edge must be looked
   * at again.
   */
  private boolean bringUpToDate(BuildEdge edge, BuildLog commands, Supplier<DepsLog> deps) {
    RunRecord record = engine.runRecord(Keys.job(edge.id()));
    if (record == null || record.status() != RunRecord.Status.SOUND) {
      return false;
    }
    Dyndep added = dyndeps.dyndep(edge);
    Set<String> declared = new HashSet<>(edge.files().inputs());
    List<String> discovered = new ArrayList<>();
    declared.addAll(added.inputs());
    for (RunRecord.Dependency used : record.dependencies()) {
      if (used.key().kind() == Keys.SEEN && declared.add(used.key().name())) {
        discovered.add(used.key().name());
      }
    }
    Set<String> inputs = logs.inputsOf(edge, added, discovered);
    long latest = NinjaLogs.newest(inputs, this::stamp, Stamp::modified);
    // An output with a time in the future would hide the next edits from Ninja.
    long newest = latest > Stamp.now() + Stamp.TICK ? NinjaLogs.NEVER : latest;
    if (!unlogged.contains(edge)
        && (newest == NinjaLogs.NEVER
            || (logs.isCurrent(edge, added, newest) && hasLogged(edge, discovered)))) {
      return true;
    } else if (!inputs.stream()
        .allMatch(name -> asInGraph.computeIfAbsent(name, this::isAsInGraph))) {
      return false;
    }
    boolean hasRun = unlogged.remove(edge);
    List<String> outputs = logs.outputsOf(edge, added);
    long time = newest == NinjaLogs.NEVER ? 0 : newest;
    for (String path : outputs) {
      String name = manifest.nameOf(path);
      if (!hasRun && !isAsLeft(name, edge)) {
        // Nothing says what it was made from, so Ninja is right to make it again.
        return true;
      } else if (!edge.has("restat") && !added.restat()) {
        renew(name, newest == NinjaLogs.NEVER ? 0 : newest);
      }
      time = Math.max(time, stamp(name).modified());
    }
    long start = hasRun ? Math.max(0, record.began() - firstStart) : 0;
    Set<String> read = new LinkedHashSet<>(edge.explicitInputs());
    discovered.forEach(name -> read.add(manifest.pathOf(name)));
    for (String path : outputs) {
      commands.put(
          path,
          new BuildLog.Entry(
              start, start + record.millis(), time, commands.hashOf(edge.loggedCommand()), true));
      if (edge.has("deps")) {
        deps.get()
            .put(
                path,
                new DepsLog.Entry(stamp(manifest.nameOf(path)).modified(), List.copyOf(read)));
      }
    }
    return true;
  }

  private boolean hasLogged(BuildEdge edge, List<String> discovered) {
    List<String> logged = edge.has("deps") ? logs.discoveredInputs(edge) : discovered;
    return logged != null && new HashSet<>(logged).containsAll(discovered);
  }

  /**
   * Whether a file, with the stamp that was read here, has the content that the graph has for it.
   */
  private boolean isAsInGraph(String name) {
    long value = disk.look(name, stamp(name)).value();
    return Stream.of(Keys.file(name), Keys.seen(name))
        .allMatch(key -> engine.value(key).orElse(value) == value);
  }

  private boolean isAsLeft(String output, BuildEdge edge) {
    OwnedFile owned = ownership.get(output);
    return owned != null
        && owned.job().equals(edge.id())
        && owned.identity() == disk.look(output).identity();
  }

  /** A link is left alone, since its time is that of another edge's output. */
  private void renew(String output, long time) {
    Stamp stamp = stamp(output);
    if (stamp.present() && !stamp.link() && stamp.modified() < time) {
      try {
        // Java rounds down to microseconds on some systems.
        Files.setLastModifiedTime(
            disk.names().path(output), FileTime.from((time + 999) / 1000, TimeUnit.MICROSECONDS));
        stamps.remove(output);
        asInGraph.remove(output);
        addUsersOf(output);
      } catch (IOException e) {
        // Ninja will then make it again, which is all that this costs.
      }
    }
  }
}
