package jbuild.jobs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Strand;
import jbuild.ninja.BuildEdge;
import jbuild.outputs.InputAliases;
import jbuild.outputs.LinkTargets;
import jbuild.outputs.OutputGuard;
import jbuild.outputs.Overwrites;
import jbuild.rules.Job;
import jbuild.rules.Ledger;
import jbuild.rules.Origin;
import jbuild.rules.Owned;
import jbuild.rules.Provenance;
import org.jspecify.annotations.Nullable;

/** The files that one try of a Ninja edge may write. Its old outputs stay in place meanwhile. */
final class EdgeOutputs {
  /** How much of a file is searched for a NUL, which no text has. */
  private static final int SAMPLE_BYTES = 4096;

  private final long began = Stamp.now();
  private final Project project;
  private final Workshop workshop;
  private final Disk disk;
  private final Edges edges;
  private final Order order;
  private final Job job;
  private final BuildEdge edge;
  private final List<String> outputs;
  private final Overwrites overwrites;

  /** Its depfile and its response file, unless they are among its outputs. */
  private final List<String> scratchFiles;

  private final List<String> claimed = new ArrayList<>();

  EdgeOutputs(Project project, Order order, BuildEdge edge, List<String> outputs) {
    this.project = project;
    this.workshop = project.workshop();
    this.disk = workshop.disk();
    this.edges = requireNonNull(project.edges());
    this.order = order;
    this.job = order.job();
    this.edge = edge;
    this.outputs = outputs;
    this.overwrites = workshop.guard().begin(job);
    this.scratchFiles =
        Stream.of("depfile", "rspfile")
            .filter(edge::has)
            .map(key -> disk.names().of(edge.path(key)))
            .filter(name -> !outputs.contains(name))
            .toList();
  }

  /** Protects and claims the outputs, makes their folders, and writes the response file. */
  void prepare() throws IOException, InterruptedException {
    Origin origin = job.shape().origin();
    String buildFolder = edges.manifest().buildFolder();
    Folders.create(workshop, disk.names().of(buildFolder.isEmpty() ? "." : buildFolder), origin);
    protect();
    for (String output : outputs) {
      Provenance place = Provenance.NONE.in(overwrites.realPaths().folderOf(output));
      workshop.ledger().set(output, new Owned(job.id(), roleOf(output), origin, false, 0, place));
      claimed.add(output);
      Folders.create(workshop, Names.folderOf(output), origin);
      if (edge.has("restat") || edge.has("dyndep")) {
        // A rewrite must be sure to change the time, since that is what its users go by.
        TimeUnit.NANOSECONDS.sleep(disk.stamp(output).untilSettled());
      }
    }
    for (String file : scratchFiles) {
      Folders.create(workshop, Names.folderOf(file), origin);
    }
    if (edge.has("rspfile")) {
      overwrites.replace(
          disk.names().of(edge.path("rspfile")),
          path -> Files.writeString(path, edge.text("rspfile_content")));
    }
  }

  /** A generator is also run by hand, so its outputs are its own whoever ran it last. */
  private void protect() throws IOException {
    InputAliases aliases = new InputAliases(order.inputs().keySet(), overwrites.realPaths());
    List<String> links = new ArrayList<>();
    for (String name : Stream.concat(outputs.stream(), scratchFiles.stream()).toList()) {
      FileState state = disk.look(name);
      boolean unproven =
          state.stamp().present()
              && !OutputGuard.isReproducible(overwrites.entryFor(name, state), state);
      // Ninja does not log a depfile, which it has written together with the first output.
      String logged = outputs.contains(name) ? name : job.target();
      if (unproven && (edge.has("generator") || edges.ninjaLog().made(logged, state.stamp()))) {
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

  /** What a generator makes, and what lies outside the build folder, is never removed. */
  private Owned.Role roleOf(String output) {
    if (edge.has("generator")
        || output.startsWith("/")
        || output.startsWith("../")
        || edges.manifest().files().contains(output)) {
      return Owned.Role.REWRITTEN;
    }
    return job.writes(output) ? Owned.Role.DECLARED : Owned.Role.ANNOUNCED;
  }

  /** Removes the depfile or the response file. A file of the user's by that name comes back. */
  void deleteScratchFile(String key) throws IOException {
    String name = disk.names().of(edge.path(key));
    if (edge.has(key) && scratchFiles.contains(name)) {
      overwrites.deleteScratchFile(name);
    }
  }

  /** Enters what the command left into the ledger. */
  void collect(LostSources sources, Strand strand) throws IOException {
    Ledger ledger = workshop.ledger();
    List<String> changed = new ArrayList<>(ledger.extras(job.id()));
    changed.stream()
        .filter(name -> !outputs.contains(name))
        .forEach(name -> ledger.set(name, null));
    for (String output : claimed) {
      ledger.set(output, entryOf(output, roleOf(output), sources));
    }
    for (String file : claimed.isEmpty() ? List.<String>of() : scratchFiles) {
      if (disk.stamp(file).isFile() && !edge.has("generator")) {
        ledger.set(file, entryOf(file, Owned.Role.DEPFILE, sources));
      }
    }
    overwrites.settle(sources::leftAlone);
    changed.addAll(outputs);
    changed.removeAll(job.outputs());
    if (!changed.isEmpty()) {
      strand.onGraph(
          () -> {
            changed.forEach(project.latest()::refresh);
            return true;
          });
    }
  }

  /**
   * An old output is in place while the command runs, so the same content afterwards does not show
   * who wrote it. Such a file is never removed, unless it is plainly a tool's, such as a new file
   * that is no text.
   */
  private @Nullable Owned entryOf(String name, Owned.Role role, LostSources sources)
      throws IOException {
    FileState state = disk.look(name);
    Origin origin = job.shape().origin();
    boolean asCopied = overwrites.isAsCopied(name, state);
    boolean asAllowed = !asCopied && overwrites.isAsAllowed(name, state);
    boolean written =
        state.stamp().present()
            ? !(asCopied || asAllowed) || isToolsOwn(name, state, asAllowed, sources)
            : !overwrites.comesBack(name);
    if (written || (asAllowed && role != Owned.Role.DEPFILE)) {
      return new Owned(
          job.id(),
          written ? role : Owned.Role.REWRITTEN,
          origin,
          true,
          state.identity(),
          sources.provenanceOf(name, state, overwrites));
    }
    Owned former = overwrites.formerEntry(name);
    // The ledger is what says which edge makes a file that a dyndep file names.
    return former != null || role != Owned.Role.ANNOUNCED
        ? former
        : new Owned(
            job.id(), Owned.Role.REWRITTEN, origin, true, state.identity(), Provenance.NONE);
  }

  private boolean isToolsOwn(String name, FileState state, boolean vouchedFor, LostSources sources)
      throws IOException {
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
