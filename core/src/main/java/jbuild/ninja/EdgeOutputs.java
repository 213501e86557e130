package jbuild.ninja;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import jbuild.errors.Failure;
import jbuild.errors.IoErrors;
import jbuild.files.AtomicFile;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.WorkerContext;
import jbuild.model.Origin;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Manifest;
import jbuild.outputs.InputAliases;
import jbuild.outputs.JobOutputs;
import jbuild.outputs.LinkTargets;
import jbuild.outputs.OutputTree;
import jbuild.outputs.Overwrites;
import jbuild.outputs.SourceChanges;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.JobSpec;
import jbuild.track.InputTracker;
import org.jspecify.annotations.Nullable;

/**
 * The files that one attempt at a Ninja edge may write. Its old outputs stay in place meanwhile.
 */
final class EdgeOutputs implements JobOutputs {
  /** How much of a file is searched for a NUL, which no text has. */
  private static final int SAMPLE_BYTES = 4096;

  private final long began = Stamp.now();
  private final OutputTree tree;
  private final CurrentPlan currentPlan;
  private final WorkerContext worker;
  private final Disk disk;
  private final Manifest manifest;
  private final NinjaLogs logs;
  private final JobSpec spec;
  private final Job job;
  private final BuildEdge edge;
  private final List<String> outputs;
  private final Overwrites overwrites;

  /** Its depfile and its response file, unless they are among its outputs. */
  private final List<String> scratchFiles;

  private final List<String> claimed = new ArrayList<>();

  EdgeOutputs(
      InputTracker tracker,
      BuildEdge edge,
      List<String> outputs,
      Manifest manifest,
      NinjaLogs logs,
      OutputTree tree,
      CurrentPlan currentPlan) {
    this.tree = tree;
    this.currentPlan = currentPlan;
    this.worker = tracker.worker();
    this.disk = tree.disk();
    this.manifest = manifest;
    this.logs = logs;
    this.spec = tracker.spec();
    this.job = spec.job();
    this.edge = edge;
    this.outputs = outputs;
    this.overwrites = tree.guard().begin(job);
    this.scratchFiles =
        Stream.of("depfile", "rspfile")
            .filter(edge::has)
            .map(key -> manifest.nameOf(edge.path(key)))
            .filter(name -> !outputs.contains(name))
            .toList();
  }

  /** Its outputs, with those that its dyndep file adds. */
  List<String> names() {
    return outputs;
  }

  @Override
  public boolean has(String name) {
    return claimed.contains(name);
  }

  /** Does nothing: an edge's command may update its old outputs, as ar does, so they stay. */
  @Override
  public void clearOld() {}

  @Override
  public void replace(String name, AtomicFile.Content content) throws IOException {
    overwrites.replace(name, content);
  }

  /** Protects and claims the outputs, makes their folders, and writes the response file. */
  @Override
  public void prepare() throws IOException, InterruptedException {
    Origin origin = job.resolvedRule().origin();
    tree.createFolder(manifest.logFolder(), origin);
    protect();
    for (String output : outputs) {
      Provenance place = Provenance.NONE.in(overwrites.realPaths().folderOf(output));
      tree.ownership()
          .set(
              output,
              new OwnedFile(
                  job.id(), roleOf(output, job, edge, manifest), origin, false, 0, place));
      claimed.add(output);
      tree.createFolder(Names.folderOf(output), origin);
      if (edge.has("restat") || edge.has("dyndep")) {
        // A rewrite must be sure to change the time, since that is what its users go by.
        TimeUnit.NANOSECONDS.sleep(disk.stamp(output).untilSettled());
      }
    }
    for (String file : scratchFiles) {
      tree.createFolder(Names.folderOf(file), origin);
    }
    if (edge.has("rspfile")) {
      overwrites.replace(
          manifest.nameOf(edge.path("rspfile")),
          path -> Files.writeString(path, edge.text("rspfile_content")));
    }
  }

  /**
   * Backs up the old outputs that cannot be made again. A generator is also run by hand, so its
   * outputs count as its own whoever ran it last.
   */
  private void protect() throws IOException {
    logs.withdrawFormerCommand(edge);
    InputAliases aliases = new InputAliases(spec.inputs().keySet(), overwrites.realPaths());
    List<String> links = new ArrayList<>();
    for (String name : Stream.concat(outputs.stream(), scratchFiles.stream()).toList()) {
      FileState state = disk.look(name);
      boolean unproven =
          state.stamp().present()
              && !OwnedFile.isReproducible(overwrites.entryFor(name, state), state);
      if (unproven && (edge.has("generator") || isMadeByNinja(name, state))) {
        overwrites.allow(name, state);
        continue;
      } else if (unproven) {
        aliases.refuse(name);
      }
      overwrites.protect(name, state);
      // A changed command may write through the link that the old one made.
      if (state.stamp().link() && (unproven || state.stamp().isFile())) {
        links.add(name);
      }
    }
    LinkTargets targets = new LinkTargets(disk, overwrites);
    for (String link : links) {
      targets.protect(link);
    }
  }

  /**
   * Returns an output's role. What a generator makes, and what lies outside the build folder, gets
   * one that is never removed.
   */
  static OwnedFile.Role roleOf(String output, Job job, BuildEdge edge, Manifest manifest) {
    if (edge.has("generator")
        || !manifest.folder().holds(output)
        || manifest.files().contains(output)) {
      return OwnedFile.Role.REWRITTEN;
    }
    return job.writes(output) ? OwnedFile.Role.DECLARED : OwnedFile.Role.ANNOUNCED;
  }

  /**
   * Whether Ninja's log vouches for a file. It cannot for a content that jbuild itself has doubts
   * of.
   */
  private boolean isMadeByNinja(String name, FileState state) {
    OwnedFile own = tree.ownership().get(name);
    return (own == null || own.identity() != state.identity())
        && logs.isMadeByLoggedRun(edge, name);
  }

  /** Removes the depfile or the response file. A file of the user's by that name comes back. */
  void deleteScratchFile(String key) throws IOException {
    String name = manifest.nameOf(edge.path(key));
    if (edge.has(key) && scratchFiles.contains(name)) {
      overwrites.deleteScratchFile(name);
    }
  }

  @Override
  public @Nullable Failure collect(
      boolean succeeded, SourceChanges sources, List<String> byProducts) {
    try {
      record(sources);
      return null;
    } catch (IOException e) {
      return new Failure(IoErrors.of(e));
    }
  }

  private void record(SourceChanges sources) throws IOException {
    Ownership ownership = tree.ownership();
    List<String> changed = new ArrayList<>(ownership.extras(job.id()));
    changed.stream()
        .filter(name -> !outputs.contains(name))
        .forEach(name -> ownership.set(name, null));
    for (String output : claimed) {
      ownership.set(output, entryOf(output, roleOf(output, job, edge, manifest), sources));
    }
    for (String file : claimed.isEmpty() ? List.<String>of() : scratchFiles) {
      if (disk.stamp(file).isFile() && !edge.has("generator")) {
        ownership.set(file, entryOf(file, OwnedFile.Role.DEPFILE, sources));
      }
    }
    overwrites.settle(sources::leftAlone);
    changed.addAll(outputs);
    changed.removeAll(job.outputs());
    if (!changed.isEmpty()) {
      worker.runOnEngineThread(() -> currentPlan.outputsChanged(changed));
    }
  }

  /**
   * Returns the ownership entry for a file after the run. An old output is in place while the
   * command runs, so the same content afterwards does not show who wrote it. Such a file is never
   * removed, unless it is plainly a tool's, such as a new file that is no text.
   */
  private @Nullable OwnedFile entryOf(String name, OwnedFile.Role role, SourceChanges sources)
      throws IOException {
    FileState state = disk.look(name);
    Origin origin = job.resolvedRule().origin();
    boolean asCopied = overwrites.isAsCopied(name, state);
    boolean asAllowed = !asCopied && overwrites.isAsAllowed(name, state);
    boolean written =
        state.stamp().present()
            ? !(asCopied || asAllowed) || isToolsOwn(name, state, asAllowed, sources)
            : !overwrites.comesBack(name);
    if (written || (asAllowed && role != OwnedFile.Role.DEPFILE)) {
      return new OwnedFile(
          job.id(),
          written ? role : OwnedFile.Role.REWRITTEN,
          origin,
          true,
          state.identity(),
          sources.provenanceOf(name, state, overwrites));
    }
    OwnedFile former = overwrites.formerEntry(name);
    // Only the ownership table says which edge makes a file that a dyndep file names.
    return former != null || role != OwnedFile.Role.ANNOUNCED
        ? former
        : new OwnedFile(
            job.id(), OwnedFile.Role.REWRITTEN, origin, true, state.identity(), Provenance.NONE);
  }

  private boolean isToolsOwn(
      String name, FileState state, boolean vouchedFor, SourceChanges sources) throws IOException {
    if (sources.inputAt(state) != null
        || (vouchedFor
            && (state.stamp().size() == 0 || scratchFiles.contains(name))
            && !state.stamp().changedBefore(began))) {
      return true;
    }
    if (!overwrites.isNewFile(name, state) || !state.stamp().isFile()) {
      return false;
    }
    try (InputStream in = new FileInputStream(disk.names().path(name).toFile())) {
      return vouchedFor || new String(in.readNBytes(SAMPLE_BYTES), ISO_8859_1).indexOf('\0') >= 0;
    }
  }
}
