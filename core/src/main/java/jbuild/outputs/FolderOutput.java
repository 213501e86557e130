package jbuild.outputs;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import jbuild.errors.Failure;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.RealPaths;
import jbuild.files.Stamp;
import jbuild.graph.WorkerContext;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import org.jspecify.annotations.Nullable;

/** Finds out which files a job writes into a folder, by looking before and after. */
public final class FolderOutput {

  private record Before(FileState state, @Nullable OwnedFile owned) {}

  private final OutputTree tree;
  private final Disk disk;
  private final Ownership ownership;
  private final Job job;
  private final String folder;
  private final Map<String, Before> before = new HashMap<>();
  private final Set<String> foldersBefore = new HashSet<>();
  private final Overwrites overwrites;
  private @Nullable Failure conflict;

  /** The content and the modification time of each of the job's inputs, once that is needed. */
  private @Nullable Set<List<Long>> inputStates;

  /**
   * Lists the folder before the job runs. It is not known which files the job will write, so all of
   * the user's are backed up.
   */
  FolderOutput(OutputTree tree, Job job, String folder, Overwrites overwrites) throws IOException {
    this.tree = tree;
    this.disk = tree.disk();
    this.ownership = tree.ownership();
    this.job = job;
    this.folder = folder;
    this.overwrites = overwrites;
    List<String> links = new ArrayList<>();
    for (String name : tree.contents(folder, foldersBefore::add)) {
      FileState state = disk.look(name);
      OwnedFile owned = ownership.get(name);
      before.put(name, new Before(state, owned));
      if (owned == null || owned.role() == OwnedFile.Role.REWRITTEN) {
        overwrites.protect(name, state);
      } else if (overwrites.entryFor(name, state) == null || owned.provenance().kind().stays()) {
        overwrites.protectBystander(name, state);
      }
      if (state.stamp().link()
          && (owned == null
              || !owned.job().equals(job.id())
              || owned.role() == OwnedFile.Role.REWRITTEN)) {
        links.add(name);
      }
    }
    if (!job.rule().isAtomic()) {
      LinkTargets targets = new LinkTargets(disk, overwrites);
      for (String link : links) {
        targets.protect(link);
      }
    }
    Provenance place = Provenance.NONE.in(overwrites.realPaths().folderOf(folder + "*"));
    ownership.set(
        marker(),
        new OwnedFile(
            job.id(),
            OwnedFile.Role.OPEN_FOLDER,
            job.resolvedRule().origin(),
            false,
            Stamp.now(),
            place));
  }

  private String marker() {
    return folder + "\0" + job.id();
  }

  /** After a kill, gives the job the files that appeared in its folder, marked as uncertain. */
  public static void recover(
      OutputTree tree, String marker, OwnedFile open, Consumer<String> folders) {
    Disk disk = tree.disk();
    Ownership ownership = tree.ownership();
    String folder = Job.targetOf(marker);
    RealPaths real = new RealPaths(disk.names());
    boolean inPlace = open.provenance().wasIn(real.folderOf(folder + "*"));
    for (String name : inPlace ? tree.contents(folder, folders) : List.<String>of()) {
      if (ownership.get(name) == null && !disk.stamp(name).changedBefore(open.identity())) {
        ownership.set(
            name,
            new OwnedFile(
                open.job(),
                OwnedFile.Role.IN_FOLDER,
                open.origin(),
                false,
                0,
                Provenance.NONE.in(real.folderOf(name))));
      }
    }
    ownership.set(marker, null);
  }

  /** Removes the folders that the job made last time, which it may want to make again. */
  void removeEmptyFolders() {
    List<String> extras = ownership.extras(job.id());
    for (int i = extras.size() - 1; i >= 0; i--) {
      String name = extras.get(i);
      if (Names.isFolder(name) && name.startsWith(folder) && tree.guard().removeFolder(name)) {
        foldersBefore.remove(Names.bare(name));
      }
    }
  }

  /**
   * Lists the folder again, records the new folders in it, and returns the files that the job
   * wrote.
   */
  List<String> close(CurrentPlan currentPlan, WorkerContext worker, Set<String> inputs) {
    List<String> newFolders = new ArrayList<>();
    List<String> touched = new ArrayList<>();
    for (String name : tree.contents(folder, newFolders::add)) {
      Before was = before.get(name);
      FileState is = disk.look(name);
      if (was == null || wasWritten(was.state, is) || wasCopiedAgain(name, was.state, is, inputs)) {
        touched.add(name);
      }
    }
    for (String name : newFolders) {
      if (!foldersBefore.contains(name) && ownership.get(name + "/") == null) {
        ownership.set(name + "/", tree.folderEntry(name, job.id(), job.resolvedRule().origin()));
      }
    }
    return worker.onEngineThread(
        () -> touched.stream().filter(name -> isThisJobs(currentPlan.plan(), name)).toList());
  }

  /**
   * Whether a file was written between two states. A new mode or owner alone, as from chmod -R,
   * does not count.
   */
  private static boolean wasWritten(FileState was, FileState is) {
    return is.identity() != was.identity()
        || (!is.stamp().link()
            && (is.stamp().modified() != was.stamp().modified()
                || is.stamp().inode() != was.stamp().inode()));
  }

  /**
   * Whether the job wrote a file of the user's again with the same content and time, as cp -p and
   * tar do.
   */
  private boolean wasCopiedAgain(String name, FileState was, FileState is, Set<String> inputs) {
    if (is.stamp().sameAs(was.stamp()) || is.stamp().link() || !overwrites.wasUsers(name)) {
      return false;
    }
    if (inputStates == null) {
      inputStates =
          inputs.stream()
              .map(disk::look)
              .map(state -> List.of(state.value(), state.stamp().modified()))
              .collect(Collectors.toSet());
    }
    return inputStates.contains(List.of(is.value(), is.stamp().modified()))
        || overwrites.isNewFile(name, is);
  }

  private boolean isThisJobs(Plan plan, String name) {
    OwnedFile owned = ownership.get(name);
    if (owned != null && owned.job().equals(job.id())) {
      return true;
    }
    // Every claim makes a new entry, so an unchanged one means that its job has not run meanwhile.
    Before was = before.get(name);
    boolean ranMeanwhile =
        owned != null && (!owned.certain() || was == null || !owned.isSameEntry(was.owned));
    Job other =
        plan.isDeclared(name)
            ? plan.makers(name).get(0)
            : owned == null ? null : plan.job(owned.job());
    if (other != null && !ranMeanwhile) {
      conflict = new Failure("two jobs make %s: %s and %s.".formatted(name, job, other));
    }
    return other == null && !ranMeanwhile;
  }

  /** Returns the failure for having written another job's file, or null. */
  @Nullable Failure conflict() {
    return conflict;
  }

  /** Removes the folder's marker, once all that the job wrote is in the ownership table. */
  void removeMarker() {
    ownership.set(marker(), null);
  }
}
