package jbuild.jobs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import jbuild.files.AtomicFile;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Failure;
import jbuild.graph.Strand;
import jbuild.rules.Job;
import jbuild.rules.Ledger;
import jbuild.rules.Owned;
import jbuild.text.Causes;
import jbuild.text.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * The outputs of one try of a job. Each is claimed in the ledger before it is written, and whatever
 * else was under its name is kept safe.
 */
final class Outputs {
  private final Project project;
  private final Workshop workshop;
  private final Disk disk;
  private final Ledger ledger;
  private final Order order;
  private final Job job;
  private final Strand strand;

  /** The files that it may write, and what each is to it. */
  private final Map<String, Owned.Role> claimed = new LinkedHashMap<>();

  /** What it left last time, or the user did, that it has not yet been seen to replace. */
  private final Map<String, FileState> old = new HashMap<>();

  private final long began = Stamp.now();
  private final Set<String> announced = new HashSet<>();
  private final Set<String> hadEntry = new HashSet<>();
  private final Set<String> rewritten = new HashSet<>();
  private final Map<String, Keepsake> keepsakes = new LinkedHashMap<>();
  private final List<FolderOutput> folders = new ArrayList<>();
  private boolean cleared;

  Outputs(Project project, Order order, Strand strand) {
    this.project = project;
    this.workshop = project.workshop();
    this.disk = workshop.disk();
    this.ledger = workshop.ledger();
    this.order = order;
    this.job = order.job();
    this.strand = strand;
  }

  synchronized void prepare() throws IOException, InterruptedException {
    for (String output : job.outputs()) {

      if (!Job.isFolder(output)) {
        claim(output, Owned.Role.DECLARED);
      }
    }
    String depfile = order.surroundings().depfile();
    if (depfile != null && !claimed.containsKey(depfile)) {
      claim(depfile, Owned.Role.DEPFILE);
    }
    for (String name : ledger.extras(job.id())) {
      Owned owned = ledger.get(name);
      if (owned != null && owned.role() == Owned.Role.REWRITTEN) {
        rewritten.add(name);
      } else if (owned != null && owned.isFile() && !claimed.containsKey(name)) {
        claimFormer(name, owned);
      }
    }
    for (String output : job.outputs()) {
      if (Job.isFolder(output)) {
        Folders.create(workshop, Names.bare(output), job.shape().origin());
        folders.add(new FolderOutput(workshop, job, output, this::keep));
      }
    }
    if (order.commands().isEmpty()) {
      // Old files stay until they are replaced, so a rewrite must be sure to change their stamps.
      for (FileState state : old.values()) {
        TimeUnit.NANOSECONDS.sleep(state.stamp().untilSettled());
      }
    }
  }

  /** Makes a file the job's own from now on. */
  private void claim(String name, Owned.Role role) throws IOException {
    FileState state = disk.look(name);
    Owned owned = ledger.get(name);
    if (state.stamp().isFolder()
        && !state.stamp().link()
        && !disk.names().path(name).toFile().delete()) {
      throw new Failure(name + " is a folder. For a folder output, end the path with a slash.");
    }
    if (state.stamp().kind() == Stamp.Kind.SPECIAL && !state.stamp().link()) {
      throw new Failure(name + " is a device, a pipe or a socket, so it cannot be an output.");
    }
    if (state.stamp().isFile() || state.stamp().link()) {
      if (owned == null
          || owned.role() == Owned.Role.REWRITTEN
          || (owned.certain() && owned.identity() != state.identity())) {
        keep(name, state);
      }
      old.put(name, state);
    }
    enterUnsure(name, role);
    Folders.create(workshop, Names.folderOf(name), job.shape().origin());
  }

  /** Claims a file that the job names as it runs, and may have written already. */
  synchronized void announce(String name) throws IOException {
    if (announced.add(name) && !claimed.containsKey(name)) {
      if (isFresh(name)) {
        enterUnsure(name, Owned.Role.ANNOUNCED);
      } else {
        claim(name, Owned.Role.ANNOUNCED);
      }
    }
  }

  /** Claims a depfile, if the job has written it. */
  synchronized void adoptDepfile(String name) {
    if (!claimed.containsKey(name) && ledger.get(name) == null && isFresh(name)) {
      enterUnsure(name, Owned.Role.DEPFILE);
    }
  }

  /** Once the job has ended: has a file that it wrote on the side go with its outputs. */
  synchronized void adoptByProduct(String name) {
    if (ledger.get(name) == null) {
      ledger.set(
          name,
          new Owned(
              job.id(),
              Owned.Role.DEPFILE,
              job.shape().origin(),
              true,
              disk.look(name).identity()));
    }
  }

  /** Whether there is a file that was written since the job began. */
  boolean isFresh(String name) {
    Stamp stamp = disk.stamp(name);
    FileState known = disk.lastSeen(name);
    boolean seenBefore = known != null && known.since() < began && known.stamp().sameAs(stamp);
    return stamp.isFile() && !stamp.changedBefore(began) && !seenBefore;
  }

  private void enterUnsure(String name, Owned.Role role) {
    claimed.put(name, role);
    ledger.set(name, new Owned(job.id(), role, job.shape().origin(), false, 0));
  }

  synchronized boolean has(String name) {
    return claimed.containsKey(name);
  }

  /** Leaves the old files to the job, which brings them up to date. */
  synchronized void keepOld() {
    old.clear();
    cleared = true;
  }

  /** A file that the job made last time, and may or may not make again. */
  private void claimFormer(String name, Owned owned) throws IOException {
    FileState state = disk.look(name);
    hadEntry.add(name);
    if (state.stamp().present() && (!owned.certain() || owned.identity() != state.identity())) {
      if (state.stamp().isFolder() && !state.stamp().link()) {
        ledger.set(name, null);
        return;
      }
      if (owned.certain()) {
        keep(name, state);
      } else {
        Keepsake.copy(disk.names(), name);
      }
    }
    if (state.stamp().present()) {
      old.put(name, state);
    }
    enterUnsure(name, owned.role());
  }

  private void keep(String name, FileState state) throws IOException {
    if (!keepsakes.containsKey(name)) {
      keepsakes.put(name, Keepsake.of(workshop, name, state.identity(), job.shape().origin()));
    }
  }

  /** Removes the old files that the job has not replaced so far. Only the first call does. */
  synchronized void clearOld() throws IOException {
    if (cleared) {
      return;
    }
    cleared = true;
    for (Map.Entry<String, FileState> file : old.entrySet()) {
      FileState now = disk.look(file.getKey());
      FileState was = file.getValue();
      boolean untouched =
          now.identity() == was.identity()
              && (was.stamp().link() || now.stamp().sameAs(was.stamp()));
      if ((untouched || !order.commands().isEmpty()) && !isAnothers(file.getKey())) {
        Files.deleteIfExists(disk.names().path(file.getKey()));
      }
    }
    folders.forEach(FolderOutput::removeEmptyFolders);
  }

  void replace(String name, AtomicFile.Content content) throws IOException {
    Path path = disk.names().path(name);
    if (written(name)) {
      if (Files.isDirectory(path, NOFOLLOW_LINKS) || hasOldFileAbove(name)) {
        clearOld();
      }
      Files.createDirectories(path.getParent());
    }
    AtomicFile.replace(path, content);
  }

  private synchronized boolean hasOldFileAbove(String name) {
    return Stream.iterate(Names.parent(name), Objects::nonNull, Names::parent)
        .anyMatch(old::containsKey);
  }

  /** Notes that the file is as the job wants it, and returns whether it is not a declared one. */
  synchronized boolean written(String name) {
    old.remove(name);
    return claimed.get(name) != Owned.Role.DECLARED;
  }

  /** Enters what the job left into the ledger, and returns why that is not enough, if it is not. */
  synchronized @Nullable Failure collect(boolean succeeded) {
    Set<String> changed = new LinkedHashSet<>();
    Failure failure = null;
    try {
      if (succeeded) {
        clearOld();
      }
      for (FolderOutput folder : folders) {
        for (String name : folder.close(project, strand)) {
          if (!order.inputs().containsKey(name)) {
            claimed.putIfAbsent(name, Owned.Role.IN_FOLDER);
          }
        }
        failure = failure == null ? folder.conflict() : failure;
      }
      for (Map.Entry<String, Owned.Role> file : claimed.entrySet()) {
        Failure unmade = enter(file.getKey(), file.getValue(), succeeded, changed);
        failure = failure == null ? unmade : failure;
      }
      for (String name : rewritten) {
        if (succeeded && !claimed.containsKey(name)) {
          ledger.set(name, null);
          changed.add(name);
        }
      }
      folders.forEach(FolderOutput::forget);
      for (Keepsake keepsake : keepsakes.values()) {
        keepsake.settle(workshop, job.rule().toString());
      }
    } catch (IOException e) {
      failure = new Failure(Causes.of(e));
    }
    if (!changed.isEmpty()) {
      strand.onGraph(() -> refresh(changed));
    }
    return succeeded ? failure : null;
  }

  private boolean refresh(Set<String> names) {
    Project latest = project.latest();
    names.forEach(latest::refresh);
    latest.pruner().pruneSuspects(latest);
    return true;
  }

  private @Nullable Failure enter(
      String name, Owned.Role role, boolean succeeded, Set<String> changed) {
    if (role != Owned.Role.DECLARED && isAnothers(name)) {
      return null;
    }
    FileState state = disk.look(name);
    boolean made = state.stamp().isFile() || state.stamp().link();
    Keepsake keepsake = keepsakes.get(name);
    boolean stillUsers =
        keepsake != null && (!made || (!succeeded && keepsake.identity() == state.identity()));
    // After a failure the files of last time stay listed, or all that is made of them would go.
    boolean listed = !stillUsers && (made || (!succeeded && hadEntry.contains(name)));
    // Only the stamps say that the job wrote a file of the user's in its folder.
    boolean taken = keepsake != null && role == Owned.Role.IN_FOLDER && !hadEntry.contains(name);
    boolean same = taken && requireNonNull(keepsake).identity() == state.identity();
    Owned entry =
        new Owned(
            job.id(),
            same ? Owned.Role.REWRITTEN : role,
            job.shape().origin(),
            same || !taken,
            state.identity());
    ledger.set(name, listed ? entry : null);
    if (role != Owned.Role.DECLARED
        && listed != hadEntry.contains(name)
        && role != Owned.Role.DEPFILE) {
      changed.add(name);
    }
    if (made || (role != Owned.Role.DECLARED && !announced.contains(name))) {
      return null;
    }
    return new Failure(
        state.stamp().isFolder()
            ? "it made a folder at " + name + ". For a folder output, end the path with a slash."
            : "it ran, but did not make " + name + "." + hint(name));
  }

  /** A file that the job made last time may since have become another job's output. */
  private boolean isAnothers(String name) {
    Owned owned = ledger.get(name);
    return hadEntry.contains(name) && owned != null && !owned.job().equals(job.id());
  }

  private String hint(String name) {
    List<String> others =
        disk.list(Names.folderOf(name)).stream()
            .filter(other -> ledger.get(other) == null)
            .toList();
    return Spelling.nearest(name, others)
        .map(other -> " There is " + other + ": should the command, or to, say that?")
        .orElse(" Write to {{out}}, or make it a task if it has no output.");
  }
}
