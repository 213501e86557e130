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
import jbuild.cache.Bundle;
import jbuild.cache.Cache;
import jbuild.cache.Candidate;
import jbuild.cache.Digest;
import jbuild.cache.Partner;
import jbuild.cache.WrongAnswer;
import jbuild.event.Event;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Key;
import jbuild.graph.Strand;
import jbuild.graph.Trace;
import jbuild.keys.Keys;
import jbuild.rules.Job;
import jbuild.rules.Owned;
import jbuild.rules.Provenance;
import jbuild.store.Bytes;
import jbuild.store.StoredTraces;
import jbuild.track.ProjectDepth;
import jbuild.track.TracedAccesses;
import org.jspecify.annotations.Nullable;

/**
 * A job's dealings with the cache. Its entry goes by all that is known before it runs, and holds
 * its last few results, each with what the job went on to ask for.
 */
final class Reuse {
  /**
   * Goes up when an entry's bytes change their meaning. Entries of other versions are not found.
   */
  private static final int VERSION = 1;

  private static final int MOST_CANDIDATES = 8;

  private final Project project;
  private final Workshop workshop;
  private final Job job;
  private final Strand strand;
  private final Partner<Cache> cache;
  private final String key;
  private final int knownBefore;

  Reuse(Project project, Job job, Strand strand, Partner<Cache> cache) {
    this.project = project;
    this.workshop = project.workshop();
    this.job = job;
    this.strand = strand;
    this.cache = cache;
    List<Trace.Dependency> known = dependencies();
    Bytes.Out out =
        new Bytes.Out()
            .text("jbuild")
            .number(VERSION)
            .text(job.id())
            .hash(new JobComputation(project, job).signature());
    if (job.rule().setting().trace() || job.outputs().stream().anyMatch(Job::isFolder)) {
      // The first release stored some results of these kinds with files or inputs missing.
      out.text("whole");
    }
    known.stream().filter(used -> !used.orderOnly()).forEach(used -> StoredTraces.write(used, out));
    this.key = Digest.of(out.toArray()).hash();
    this.knownBefore = known.size();
  }

  private List<Trace.Dependency> dependencies() {
    return strand.onGraph(() -> workshop.engine().dependencies(Keys.job(job)));
  }

  private List<Candidate> candidates(Cache opened) throws IOException, InterruptedException {
    byte[] entry = opened.entry(key);
    return entry == null ? List.of() : Candidate.read(key, entry);
  }

  /** Puts an earlier result in place, if one fits. The job then depends on what that did. */
  boolean restore(RunningJob running) throws InterruptedException {
    return workshop.partners().mayReuse(strand.previous())
        && cache.attempt(
            opened -> {
              for (Candidate candidate : candidates(opened)) {
                if (fits(candidate)) {
                  return new Delivery(running, null).install(candidate.bundle(), opened);
                }
              }
              return false;
            });
  }

  /** Group by group, so that nothing is built which the job itself would not have asked for. */
  private boolean fits(Candidate candidate) {
    List<Key> keys = candidate.found().stream().map(Trace.Dependency::key).toList();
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
    Map<Integer, List<Trace.Dependency>> groups = new TreeMap<>();
    candidate
        .found()
        .forEach(
            used -> groups.computeIfAbsent(used.group(), group -> new ArrayList<>()).add(used));
    for (List<Trace.Dependency> group : groups.values()) {
      List<Trace.Dependency> valued = group.stream().filter(used -> !used.orderOnly()).toList();
      // A depfile's group is not asked for at once, so one that differs must leave no dependency.
      List<Trace.Dependency> sources =
          strand.onGraph(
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
          strand.need(
              valued.stream().map(Trace.Dependency::key).toList(),
              group.stream()
                  .filter(Trace.Dependency::orderOnly)
                  .map(Trace.Dependency::key)
                  .toList());
      if (!values.equals(valued.stream().map(Trace.Dependency::seen).toList())) {
        return false;
      }
    }
    return true;
  }

  /** Keeps what the job has just made, unless that may not be its whole result. */
  void keep(String printed, @Nullable TracedAccesses traced) {
    if (!workshop.partners().mayWrite()) {
      return;
    }
    List<Trace.Dependency> all = dependencies();
    List<String> names = Products.files(workshop, job);
    String doubt = doubt(all, names, traced);
    if (doubt != null) {
      workshop.listener().on(new Event.Detail(job.target() + " is not cached: " + doubt + "."));
      return;
    }
    List<Trace.Dependency> found = all.subList(knownBefore, all.size());
    try {
      cache.attempt(
          opened -> {
            Map<Digest, Path> files = new HashMap<>();
            List<Bundle.Item> items = pack(names, files);
            if (items != null) {
              List<Candidate> kept =
                  new ArrayList<>(List.of(new Candidate(found, new Bundle(items, printed))));
              others(opened).stream()
                  .filter(other -> !other.found().equals(found))
                  .limit(MOST_CANDIDATES - 1)
                  .forEach(kept::add);
              opened.put(key, Candidate.write(key, kept), files);
            }
            return true;
          });
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private @Nullable String doubt(
      List<Trace.Dependency> used, List<String> made, @Nullable TracedAccesses traced) {
    for (Trace.Dependency one : used) {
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
      Owned owned = workshop.ledger().get(name);
      if (!job.writes(name)) {
        return "it named " + name + " as an output while it ran";
      } else if (owned != null && owned.provenance().kind() != Provenance.Kind.REPRODUCIBLE) {
        return name + " may not be its own work";
      } else if (isPrivate(name)) {
        return name + " is private, and would come back readable";
      }
    }
    return job.outputs().stream()
        .filter(Job::isFolder)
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
        if (workshop.ledger().get(isFolder ? name + "/" : name) == null
            && !(isFolder && !workshop.disk().list(name).isEmpty())) {
          return name;
        } else if (isFolder) {
          todo.add(name);
        }
      }
    }
    return null;
  }

  private List<Candidate> others(Cache opened) throws IOException, InterruptedException {
    try {
      return candidates(opened);
    } catch (WrongAnswer e) {
      return List.of();
    }
  }

  /** Null if someone has changed an output since the job ended. */
  private @Nullable List<Bundle.Item> pack(List<String> names, Map<Digest, Path> files)
      throws IOException {
    List<Bundle.Item> items = new ArrayList<>();
    workshop.ledger().extras(job.id()).stream()
        .filter(Job::isFolder)
        .forEach(
            folder -> items.add(new Bundle.Item(Names.bare(folder), Bundle.Kind.FOLDER, null, "")));
    for (String name : names) {
      Path path = workshop.names().path(name);
      Stamp stamp = workshop.disk().stamp(name);
      if (stamp.link()) {
        items.add(
            new Bundle.Item(name, Bundle.Kind.LINK, null, Files.readSymbolicLink(path).toString()));
      } else if (stamp.isFile()) {
        Digest content = Digest.of(path);
        files.put(content, path);
        items.add(Bundle.Item.file(name, content, stamp.executable()));
      }
      Owned owned = workshop.ledger().get(name);
      if (owned == null || owned.identity() != workshop.disk().look(name).identity()) {
        return null;
      }
    }
    return items;
  }
}
