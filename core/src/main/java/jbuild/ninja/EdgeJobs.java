package jbuild.ninja;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import jbuild.errors.IoErrors;
import jbuild.files.BuildFolder;
import jbuild.files.Disk;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.keys.DryRunEffects;
import jbuild.keys.Keys;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Manifest;
import jbuild.outputs.OutputTree;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.run.CompileCommand;
import jbuild.run.JobSource;
import jbuild.store.Table;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of a Ninja file: gives each edge its computation in the graph. For the engine's thread.
 *
 * <p>A file's key stands for its content. But a stamp file has the same content each time, so the
 * user of a generated file also depends on a second key, which changes when Ninja would take the
 * file for new.
 */
public final class EdgeJobs implements JobSource {
  private final Manifest manifest;
  private final Plan plan;
  private final Disk disk;
  private final RestatCheck restat;
  private final NinjaTargets targets;
  private final DyndepFiles dyndeps;
  private final EdgeComputation.Shared shared;

  public EdgeJobs(
      Manifest manifest,
      Plan plan,
      OutputTree tree,
      Engine engine,
      DryRunEffects dryRun,
      EdgeLauncher launcher,
      Table<byte[]> logStamps) {
    this.manifest = manifest;
    this.plan = plan;
    this.disk = tree.disk();

    this.targets = new NinjaTargets(manifest, plan, disk);
    this.dyndeps = new DyndepFiles(manifest, plan, disk, dryRun);
    this.restat = new RestatCheck(manifest, plan, disk, dyndeps, dryRun);
    NinjaLogs logs = new NinjaLogs(manifest, disk, logStamps);
    LogUpdater updater = new LogUpdater(manifest, logs, dyndeps, tree, engine);
    this.shared =
        new EdgeComputation.Shared(
            manifest,
            dyndeps,
            new GeneratorCheck(manifest, plan, disk, engine, dryRun),
            logs,
            new TakeOver(manifest, logs, updater, plan, tree, dryRun),
            updater,
            launcher,
            tree,
            engine);
  }

  /** The folder of its Ninja file. */
  BuildFolder folder() {
    return manifest.folder();
  }

  /** Whether a key, other than that of a job, is about its Ninja file. */
  boolean has(Key key) {
    String name = key.name();
    return switch (key.kind()) {
      case Keys.REMADE -> manifest.maker(name) != null || dyndeps.announcerOf(name) != null;
      case Keys.ORDER_ONLY, Keys.DYNDEP -> manifest.maker(name) != null;
      case Keys.TARGETS -> targets.has(name);
      case Keys.TASK -> name.startsWith(folder().qualify("")) && plan.task(name) == null;
      default -> false;
    };
  }

  private BuildEdge of(String id) {
    return requireNonNull(manifest.maker(id));
  }

  @Override
  public Computation computation(Key key) {
    String name = key.name();
    return switch (key.kind()) {
      case Keys.JOB -> computation(plan.job(name));
      case Keys.REMADE -> reason -> restat.remade(name);
      case Keys.ORDER_ONLY -> reason -> orderOnly(name);
      case Keys.DYNDEP -> reason -> dyndeps.dyndepEntry(name);
      case Keys.TARGETS -> reason -> targets.gather(name);
      case Keys.TASK -> reason -> phonyTarget(manifest.nameOf(folder().unqualify(name)));
      default -> throw new IllegalArgumentException("unknown kind of key: " + key);
    };
  }

  private Computation computation(@Nullable Job job) {
    if (job == null) {
      return GONE;
    }
    BuildEdge edge = of(job.id());
    return edge.isPhony() ? reason -> alias(edge) : new EdgeComputation(job, edge, shared);
  }

  @Override
  public List<Key> targets(List<String> words, String start, boolean everyRule) {
    return List.of(targets.keyOf(words, start));
  }

  @Override
  public void changed(String name) {
    shared.logs().expire();
    shared.updater().noteChanged(name);
  }

  @Override
  public void roundEnded() {
    shared.takeOver().roundEnded();
    try {
      if (shared.launcher().options().writesLogs()) {
        shared.updater().update();
      }
    } catch (IOException e) {
      shared
          .launcher()
          .listener()
          .warn("cannot write Ninja's log, so Ninja may repeat some work: " + IoErrors.of(e));
    }
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return EdgeCompileCommands.of(manifest, disk.names());
  }

  @Override
  public List<Key> generators() {
    return manifest.files().stream()
        .map(manifest::maker)
        .filter(Objects::nonNull)
        .distinct()
        .map(edge -> Keys.job(edge.id()))
        .toList();
  }

  /**
   * Builds an edge's order-only inputs. They have a key of their own with a constant value, so that
   * they can change without a rerun.
   */
  private Continuation orderOnly(String id) {
    BuildEdge edge = manifest.maker(id);
    return Continuation.after(
        edge == null ? List.of() : edge.files().orderOnly().stream().map(targets::built).toList(),
        () -> new Continuation.Done(0));
  }

  /**
   * Builds a phony target for a rule or a task that needs it. Its value changes when an edge's
   * would.
   */
  private Continuation phonyTarget(String name) {
    List<Key> members = dyndeps.keysOf(List.of(name));
    manifest.withValidations(List.of(name)).stream()
        .skip(1)
        .map(targets::built)
        .forEach(members::add);
    return new Continuation.Gather(members);
  }

  private Continuation alias(BuildEdge edge) {
    List<Key> members = dyndeps.keysOf(edge.files().inputs());
    if (!edge.files().orderOnly().isEmpty()) {
      members.add(Keys.orderOnly(edge.id()));
    }
    return new Continuation.Gather(members);
  }
}
