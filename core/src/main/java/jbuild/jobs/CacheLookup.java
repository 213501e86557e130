package jbuild.jobs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import jbuild.cache.Cache;
import jbuild.cache.CachedResult;
import jbuild.cache.Digest;
import jbuild.cache.InvalidResponse;
import jbuild.cache.JobResult;
import jbuild.cache.RemoteService;
import jbuild.event.Event;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Key;
import jbuild.graph.RunRecord;
import jbuild.graph.WorkerContext;
import jbuild.keys.Keys;
import jbuild.model.RuleKey;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Provenance;
import jbuild.plan.Job;
import jbuild.store.Bytes;
import jbuild.store.StoredRunRecords;
import jbuild.track.ProjectDepth;
import jbuild.track.TracedAccesses;
import org.jspecify.annotations.Nullable;

/**
 * A job's dealings with the cache. Its entry goes by all that is known before it runs, and holds
 * its last few results, each with what the job went on to ask for.
 */
final class CacheLookup {
  /**
   * Goes up when an entry's bytes change their meaning. Entries of other versions are not found.
   */
  private static final int VERSION = 1;

  private static final int MOST_CANDIDATES = 8;

  private final Project project;
  private final Workshop workshop;
  private final Job job;
  private final WorkerContext worker;
  private final RemoteService<Cache> cache;
  private final String key;
  private final int knownBefore;

  CacheLookup(Project project, Job job, WorkerContext worker, RemoteService<Cache> cache) {
    this.project = project;
    this.workshop = project.workshop();
    this.job = job;
    this.worker = worker;
    this.cache = cache;
    List<RunRecord.Dependency> known = dependencies();
    Bytes.Out out =
        new Bytes.Out()
            .text("jbuild")
            .number(VERSION)
            .text(job.id())
            .hash(new RuleJobComputation(project, job).signature());
    if (job.rule().get(RuleKey.TRACE) || job.outputs().stream().anyMatch(Names::isFolder)) {
      // The first release stored some results of these kinds with files or inputs missing.
      out.text("whole");
    }
    known.stream()
        .filter(used -> !used.orderOnly())
        .forEach(used -> StoredRunRecords.write(used, out));
    this.key = Digest.of(out.toArray()).hash();
    this.knownBefore = known.size();
  }

  private List<RunRecord.Dependency> dependencies() {
    return worker.onGraph(() -> workshop.engine().dependencies(Keys.job(job)));
  }

  private List<CachedResult> candidates(Cache opened) throws IOException, InterruptedException {
    byte[] entry = opened.entry(key);
    return entry == null ? List.of() : CachedResult.read(key, entry);
  }

  /** Puts an earlier result in place, if one fits. The job then depends on what that did. */
  boolean restore(RunningJob running) throws InterruptedException {
    return workshop.sharing().mayReuse(worker.previous())
        && cache.attempt(
            opened -> {
              for (CachedResult candidate : candidates(opened)) {
                if (fits(candidate)) {
                  return new ResultInstaller(running, null).install(candidate.bundle(), opened);
                }
              }
              return false;
            });
  }

  /** Group by group, so that nothing is built which the job itself would not have asked for. */
  private boolean fits(CachedResult candidate) {
    List<Key> keys = candidate.found().stream().map(RunRecord.Dependency::key).toList();
    List<String> read =
        keys.stream().filter(one -> one.kind() == Keys.SEEN).map(Key::name).toList();
    // The first release did not store where the project lay, which matters if it read files nearby.
    if (keys.stream().noneMatch(one -> one.kind() == Keys.DEPTH)
        && !ProjectDepth.keysFor(read, Set.of(), workshop.names()).isEmpty()) {
      return false;
    }
    if (candidate.found().stream()
        .anyMatch(
            used ->
                used.key().kind() == Keys.DEPTH
                    && used.seen() != ProjectDepth.below(used.key().name(), workshop.names()))) {
      return false;
    }
    Map<Integer, List<RunRecord.Dependency>> groups = new TreeMap<>();
    candidate
        .found()
        .forEach(
            used -> groups.computeIfAbsent(used.group(), group -> new ArrayList<>()).add(used));
    for (List<RunRecord.Dependency> group : groups.values()) {
      List<RunRecord.Dependency> valued = group.stream().filter(used -> !used.orderOnly()).toList();
      // A depfile's group is not asked for at once, so one that differs must leave no dependency.
      List<RunRecord.Dependency> sources =
          worker.onGraph(
              () ->
                  valued.stream()
                      .filter(
                          used ->
                              used.key().kind() == Keys.SEEN
                                  && project.latest().plan().makers(used.key().name()).isEmpty())
                      .toList());
      if (sources.stream()
          .anyMatch(used -> workshop.disk().look(used.key().name()).value() != used.seen())) {
        return false;
      }
      List<Long> values =
          worker.need(
              valued.stream().map(RunRecord.Dependency::key).toList(),
              group.stream()
                  .filter(RunRecord.Dependency::orderOnly)
                  .map(RunRecord.Dependency::key)
                  .toList());
      if (!values.equals(valued.stream().map(RunRecord.Dependency::seen).toList())) {
        return false;
      }
    }
    return true;
  }

  /** Keeps what the job has just made, unless that may not be its whole result. */
  void keep(String printed, @Nullable TracedAccesses traced) {
    if (!workshop.sharing().mayWrite()) {
      return;
    }
    List<RunRecord.Dependency> all = dependencies();
    List<String> names = ProducedFiles.files(workshop, job);
    String doubt = doubt(all, names, traced);
    if (doubt != null) {
      workshop.listener().on(new Event.Detail(job.target() + " is not cached: " + doubt + "."));
      return;
    }
    List<RunRecord.Dependency> found = all.subList(knownBefore, all.size());
    try {
      cache.attempt(
          opened -> {
            Map<Digest, Path> files = new HashMap<>();
            List<JobResult.Item> items = pack(names, files);
            if (items != null) {
              List<CachedResult> kept =
                  new ArrayList<>(List.of(new CachedResult(found, new JobResult(items, printed))));
              others(opened).stream()
                  .filter(other -> !other.found().equals(found))
                  .limit(MOST_CANDIDATES - 1)
                  .forEach(kept::add);
              opened.put(key, CachedResult.write(key, kept), files);
            }
            return true;
          });
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private @Nullable String doubt(
      List<RunRecord.Dependency> used, List<String> made, @Nullable TracedAccesses traced) {
    for (RunRecord.Dependency one : used) {
      if (one.key().equals(Keys.ALWAYS)) {
        return "it always reruns";
      } else if (one.key().kind() == Keys.REWRITTEN && one.seen() != FileState.ABSENT) {
        return "it both reads and writes " + one.key().name();
      }
    }
    if (traced != null && !traced.gaps.isEmpty()) {
      return "its trace is incomplete";
    }
    for (String name : made) {
      OwnedFile owned = workshop.ownership().get(name);
      if (!job.writes(name)) {
        return "it named " + name + " as an output while it ran";
      } else if (owned != null && owned.provenance().kind() != Provenance.Kind.REPRODUCIBLE) {
        return name + " may not be its own work";
      } else if (isPrivate(name)) {
        return name + " is private, and would come back readable";
      }
    }
    return job.outputs().stream()
        .filter(Names::isFolder)
        .map(this::strangerIn)
        .filter(Objects::nonNull)
        .findFirst()
        .map(name -> "nothing says whether " + name + " is part of its result")
        .orElse(null);
  }

  /** Whether fewer users may read a file than may read any new one, such as the state's own. */
  private boolean isPrivate(String name) {
    try {
      Set<PosixFilePermission> lacking =
          new HashSet<>(
              Files.getPosixFilePermissions(workshop.names().path(Names.STATE + "/lock")));
      lacking.retainAll(Set.of(PosixFilePermission.GROUP_READ, PosixFilePermission.OTHERS_READ));
      lacking.removeAll(Files.getPosixFilePermissions(workshop.names().path(name), NOFOLLOW_LINKS));
      return !lacking.isEmpty();
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /**
   * Something in a folder output that no job owns. A tool may have found it up to date, and left
   * it.
   */
  private @Nullable String strangerIn(String top) {
    Deque<String> todo = new ArrayDeque<>(List.of(Names.bare(top)));
    for (String folder = todo.poll(); folder != null; folder = todo.poll()) {
      for (String name : workshop.disk().list(folder)) {
        Stamp stamp = workshop.disk().stamp(name);
        boolean isFolder = stamp.isFolder() && !stamp.link();
        if (workshop.ownership().get(isFolder ? name + "/" : name) == null
            && !(isFolder && !workshop.disk().list(name).isEmpty())) {
          return name;
        } else if (isFolder) {
          todo.add(name);
        }
      }
    }
    return null;
  }

  private List<CachedResult> others(Cache opened) throws IOException, InterruptedException {
    try {
      return candidates(opened);
    } catch (InvalidResponse e) {
      return List.of();
    }
  }

  /** Null if someone has changed an output since the job ended. */
  private @Nullable List<JobResult.Item> pack(List<String> names, Map<Digest, Path> files)
      throws IOException {
    List<JobResult.Item> items = new ArrayList<>();
    workshop.ownership().extras(job.id()).stream()
        .filter(Names::isFolder)
        .forEach(
            folder ->
                items.add(new JobResult.Item(Names.bare(folder), JobResult.Kind.FOLDER, null, "")));
    for (String name : names) {
      Path path = workshop.names().path(name);
      Stamp stamp = workshop.disk().stamp(name);
      if (stamp.link()) {
        items.add(
            new JobResult.Item(
                name, JobResult.Kind.LINK, null, Files.readSymbolicLink(path).toString()));
      } else if (stamp.isFile()) {
        Digest content = Digest.of(path);
        files.put(content, path);
        items.add(JobResult.Item.file(name, content, stamp.executable()));
      }
      OwnedFile owned = workshop.ownership().get(name);
      if (owned == null || owned.identity() != workshop.disk().look(name).identity()) {
        return null;
      }
    }
    return items;
  }
}
