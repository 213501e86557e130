package jbuild.outputs;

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
import java.util.Set;
import java.util.concurrent.TimeUnit;
import jbuild.errors.Failure;
import jbuild.errors.IoErrors;
import jbuild.errors.Spelling;
import jbuild.files.AtomicFile;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.WorkerContext;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import org.jspecify.annotations.Nullable;

/**
 * The outputs of one attempt at a rule's job. Each is claimed in the ownership table before it is
 * written, and a file that was there is backed up unless it can be made again.
 */
public final class RuleOutputs implements JobOutputs {
  private final OutputTree tree;
  private final CurrentPlan currentPlan;
  private final Disk disk;
  private final Ownership ownership;
  private final JobSpec spec;
  private final Job job;
  private final WorkerContext worker;

  /** The files that the job may write, with the role of each. */
  private final Map<String, OwnedFile.Role> claimed = new LinkedHashMap<>();

  /** The files from before this attempt, the job's or the user's, that it has not yet replaced. */
  private final Map<String, FileState> old = new HashMap<>();

  private final long began = Stamp.now();
  private final Set<String> announced = new HashSet<>();
  private final Set<String> hadEntry = new HashSet<>();
  private final Set<String> writtenByAction = new HashSet<>();
  private final Set<String> released = new HashSet<>();
  private final Set<String> rewritten = new HashSet<>();
  private final Overwrites overwrites;
  private final InputAliases aliases;
  private final List<FolderOutput> folders = new ArrayList<>();
  private boolean cleared;

  /**
   * Whether one of the job's files was changed or removed by another, or may hold the user's text.
   */
  private boolean tampered;

  public RuleOutputs(JobSpec spec, WorkerContext worker, OutputTree tree, CurrentPlan currentPlan) {
    this.tree = tree;
    this.currentPlan = currentPlan;
    this.disk = tree.disk();
    this.ownership = tree.ownership();
    this.spec = spec;
    this.job = spec.job();
    this.worker = worker;
    this.overwrites = tree.guard().begin(job);
    this.aliases = new InputAliases(spec.inputs().keySet(), overwrites.realPaths());
  }

  @Override
  public synchronized void prepare() throws IOException, InterruptedException {
    for (String output : job.outputs()) {

      if (!Names.isFolder(output)) {
        claim(output, OwnedFile.Role.DECLARED);
      }
    }
    String depfile = spec.depfile();
    if (depfile != null && !claimed.containsKey(depfile)) {
      claim(depfile, OwnedFile.Role.DEPFILE);
    }
    for (String name : ownership.extras(job.id())) {
      OwnedFile owned = ownership.get(name);
      if (owned != null && owned.role() == OwnedFile.Role.REWRITTEN) {
        rewritten.add(name);
      } else if (owned != null && owned.isFile() && !claimed.containsKey(name)) {
        claimFormer(name, owned);
      }
    }
    for (String output : job.outputs()) {
      if (Names.isFolder(output)) {
        tree.createFolder(Names.bare(output), job.resolvedRule().origin());
        folders.add(new FolderOutput(tree, job, output, overwrites));
      }
    }
    if (spec.commands().isEmpty()) {
      // Old files stay until they are replaced, so a rewrite must be sure to change their stamps.
      for (FileState state : old.values()) {
        TimeUnit.NANOSECONDS.sleep(state.stamp().untilSettled());
      }
    }
  }

  /** Makes a file the job's own from now on, after protecting what is there. */
  private void claim(String name, OwnedFile.Role role) throws IOException {
    FileState state = disk.look(name);
    if (state.stamp().isFolder() && !state.stamp().link() && !overwrites.deleteEmptyFolder(name)) {
      throw new Failure(name + " is a folder. For a folder output, end the path with a slash.");
    }
    if (state.stamp().kind() == Stamp.Kind.SPECIAL && !state.stamp().link()) {
      throw new Failure(name + " is a device, a pipe or a socket, so it cannot be an output.");
    }
    if (state.stamp().isFile() || state.stamp().link()) {
      protect(name, state);
      old.put(name, state);
    }
    noteIfTampered(name, state);
    enterUncertain(name, role);
    tree.createFolder(Names.folderOf(name), job.resolvedRule().origin());
  }

  private void noteIfTampered(String name, FileState state) {
    OwnedFile entry = overwrites.entryFor(name, state);
    // Under a watch, a source that changed in mid-run is taken for the user's save.
    boolean madeDuringSave =
        tree.guard().watching
            && entry != null
            && entry.certain()
            && entry.provenance().kind() == Provenance.Kind.SOURCE_CHANGED;
    tampered |=
        (state.stamp().present() || ownership.get(name) != null)
            && !OwnedFile.isReproducible(entry, state)
            && !madeDuringSave;
  }

  private void protect(String name, FileState state) throws IOException {
    if (!OwnedFile.isReproducible(overwrites.entryFor(name, state), state)) {
      aliases.refuse(name);
    }
    overwrites.protect(name, state);
  }

  /** Claims a file that the job names as it runs, and may have written already. */
  public synchronized void announce(String name) throws IOException {
    if (announced.add(name) && !claimed.containsKey(name)) {
      if (isFresh(name)) {
        aliases.refuse(name);
        enterUncertain(name, OwnedFile.Role.ANNOUNCED);
      } else {
        claim(name, OwnedFile.Role.ANNOUNCED);
      }
    }
  }

  /** Claims a depfile, if the job has written it. */
  public synchronized void adoptDepfile(String name) {
    if (!claimed.containsKey(name) && ownership.get(name) == null && isFresh(name)) {
      enterUncertain(name, OwnedFile.Role.DEPFILE);
    }
  }

  /** Whether there is a file that was written since the job began. */
  public boolean isFresh(String name) {
    Stamp stamp = disk.stamp(name);
    FileState known = disk.lastSeen(name);
    boolean seenBefore = known != null && known.since() < began && known.stamp().sameAs(stamp);
    return stamp.isFile() && !stamp.changedBefore(began) && !seenBefore;
  }

  /**
   * Claims a file in the ownership table, marked as uncertain until the job ends. A built-in step
   * leaves the old file or the whole new one, so for it the proof of the old one still holds.
   */
  private void enterUncertain(String name, OwnedFile.Role role) {
    claimed.put(name, role);
    OwnedFile former = overwrites.formerEntry(name);
    boolean stillProven =
        former != null
            && former.provenance().kind() == Provenance.Kind.REPRODUCIBLE
            && job.rule().isAtomic();
    Provenance provenance =
        (stillProven ? Provenance.reproducible(null) : Provenance.NONE)
            .in(overwrites.realPaths().folderOf(name));
    ownership.set(
        name,
        new OwnedFile(
            job.id(),
            role,
            job.resolvedRule().origin(),
            false,
            stillProven ? requireNonNull(former).identity() : 0,
            provenance));
  }

  @Override
  public synchronized boolean has(String name) {
    return claimed.containsKey(name);
  }

  /** Leaves the old files to the job, which brings them up to date. */
  public synchronized void keepOld() {
    old.clear();
    cleared = true;
  }

  @Override
  public synchronized boolean keepIfIntact() {
    boolean intact = !tampered && !cleared && !old.isEmpty() && writtenByAction.isEmpty();
    if (intact) {
      keepOld();
    }
    return intact;
  }

  /** Claims a file that the job made last time, and may or may not make again. */
  private void claimFormer(String name, OwnedFile owned) throws IOException {
    FileState state = disk.look(name);
    noteIfTampered(name, state);
    boolean elsewhere = !owned.provenance().wasIn(overwrites.realPaths().folderOf(name));
    if (elsewhere || (state.stamp().isFolder() && !state.stamp().link())) {
      // What is under the name now was never the job's.
      ownership.set(name, null);
      released.add(name);
      return;
    }
    hadEntry.add(name);
    if (state.stamp().present()) {
      overwrites.protect(name, state);
      old.put(name, state);
    }
    enterUncertain(name, owned.role());
  }

  @Override
  public synchronized void clearOld() throws IOException {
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
      if ((untouched || !spec.commands().isEmpty()) && !isAnothers(file.getKey())) {
        overwrites.delete(file.getKey(), now);
      }
    }
    folders.forEach(FolderOutput::removeEmptyFolders);
  }

  @Override
  public void replace(String name, AtomicFile.Content content) throws IOException {
    Path path = disk.names().path(name);
    if (!job.rule().task()
        && !has(name)
        && (overwrites.covers(name) || !isFresh(name))
        && disk.stamp(name).present()) {
      protect(name, disk.look(name));
    }
    if (written(name)) {
      if (Files.isDirectory(path, NOFOLLOW_LINKS) || hasOldFileAbove(name)) {
        clearOld();
      }
      Files.createDirectories(path.getParent());
    }
    overwrites.replace(name, content);
  }

  private synchronized boolean hasOldFileAbove(String name) {
    return Names.upwards(Names.parent(name)).anyMatch(old::containsKey);
  }

  /** Notes that a file is as the job wants it. Returns true unless it is a declared output. */
  public synchronized boolean written(String name) {
    old.remove(name);
    writtenByAction.add(name);
    return claimed.get(name) != OwnedFile.Role.DECLARED;
  }

  @Override
  public synchronized @Nullable Failure collect(
      boolean succeeded, SourceChanges sources, List<String> byProducts) {
    byProducts.stream()
        .filter(name -> ownership.get(name) == null)
        .forEach(name -> claimed.putIfAbsent(name, OwnedFile.Role.DEPFILE));
    Set<String> changed = new LinkedHashSet<>(released);
    Failure failure = null;
    try {
      if (succeeded) {
        clearOld();
      }
      for (FolderOutput folder : folders) {
        for (String name : folder.close(currentPlan, worker, spec.inputs().keySet())) {
          // A built-in step says what it writes, so any other new file is someone else's.
          boolean foreign = job.rule().isAtomic() && !writtenByAction.contains(name);
          if (!foreign
              && !spec.inputs().containsKey(name)
              && !(overwrites.wasUsers(name) && aliases.inputAt(name) != null)) {
            claimed.putIfAbsent(name, OwnedFile.Role.IN_FOLDER);
          }
        }
        failure = failure == null ? folder.conflict() : failure;
      }
      for (Map.Entry<String, OwnedFile.Role> file : claimed.entrySet()) {
        Failure notMade = enter(file.getKey(), file.getValue(), succeeded, sources, changed);
        failure = failure == null ? notMade : failure;
      }
      for (String name : rewritten) {
        if (succeeded && !claimed.containsKey(name)) {
          ownership.set(name, null);
          changed.add(name);
        }
      }
      folders.forEach(FolderOutput::removeMarker);
      overwrites.settle(sources::leftAlone);
    } catch (IOException e) {
      failure = new Failure(IoErrors.of(e));
    }
    if (!changed.isEmpty()) {
      worker.runOnEngineThread(() -> currentPlan.outputsChanged(changed));
    }
    return succeeded ? failure : null;
  }

  private @Nullable Failure enter(
      String name,
      OwnedFile.Role role,
      boolean succeeded,
      SourceChanges sources,
      Set<String> changed) {
    if (role != OwnedFile.Role.DECLARED && isAnothers(name)) {
      return null;
    }
    FileState state = disk.look(name);
    boolean made = state.stamp().isFile() || state.stamp().link();
    OwnedFile entry;
    if (!made) {
      // After a failure last time's files stay listed, or all that is made of them would be pruned.
      boolean stays = !succeeded && hadEntry.contains(name) && !overwrites.comesBack(name);
      entry =
          stays
              ? new OwnedFile(
                  job.id(),
                  role,
                  job.resolvedRule().origin(),
                  true,
                  state.identity(),
                  Provenance.reproducible(overwrites.realPaths().folderOf(name)))
              : null;
    } else if (!succeeded && overwrites.isAsCopied(name, state)) {
      entry = overwrites.formerEntry(name);
    } else {
      entry = entryOf(name, role, state, sources);
    }
    ownership.set(name, entry);
    boolean listed = entry != null;
    if (role != OwnedFile.Role.DECLARED
        && listed != hadEntry.contains(name)
        && role != OwnedFile.Role.DEPFILE) {
      changed.add(name);
    }
    if (made || (role != OwnedFile.Role.DECLARED && !announced.contains(name))) {
      return null;
    }
    return new Failure(
        state.stamp().isFolder()
            ? "it made a folder at " + name + ". For a folder output, end the path with a slash."
            : "it ran, but did not make " + name + "." + hint(name));
  }

  private OwnedFile entryOf(
      String name, OwnedFile.Role role, FileState state, SourceChanges sources) {
    Provenance provenance = sources.provenanceOf(name, state, overwrites);
    if (role != OwnedFile.Role.IN_FOLDER || hadEntry.contains(name) || !overwrites.wasUsers(name)) {
      // An action in Java finds the old file in place, and may have written back what it read
      // there.
      if (overwrites.isAsCopied(name, state)
          && !overwrites.wasDeleted(name)
          && !job.rule().isAtomic()) {
        OwnedFile former = overwrites.formerEntry(name);
        provenance =
            former != null && !former.provenance().kind().stays()
                ? provenance
                : new Provenance(Provenance.Kind.UNVERIFIED, "", provenance.realFolder());
      }
      return new OwnedFile(
          job.id(), role, job.resolvedRule().origin(), true, state.identity(), provenance);
    }
    // Only the stamps say that the job wrote this file of the user's, who may have saved it
    // instead.
    boolean same = overwrites.isAsCopied(name, state);
    return new OwnedFile(
        job.id(),
        same ? OwnedFile.Role.REWRITTEN : role,
        job.resolvedRule().origin(),
        same,
        state.identity(),
        Provenance.NONE.in(provenance.realFolder()));
  }

  /** Whether a file that the job made last time has since become another job's output. */
  private boolean isAnothers(String name) {
    OwnedFile owned = ownership.get(name);
    return hadEntry.contains(name) && owned != null && !owned.job().equals(job.id());
  }

  private String hint(String name) {
    List<String> others =
        disk.list(Names.folderOf(name)).stream()
            .filter(other -> ownership.get(other) == null)
            .toList();
    return Spelling.nearest(name, others)
        .map(other -> " There is " + other + ": should the command, or to, say that?")
        .orElse(" Write to {{out}}, or make it a task if it has no output.");
  }
}
