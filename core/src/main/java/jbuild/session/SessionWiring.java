package jbuild.session;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Set;
import jbuild.cleanup.CrashRecovery;
import jbuild.cleanup.ObsoleteRows;
import jbuild.cleanup.OwnershipMigration;
import jbuild.cleanup.Pruner;
import jbuild.errors.IoErrors;
import jbuild.event.Listener;
import jbuild.execjob.ExecCommand;
import jbuild.execjob.ExecJobs;
import jbuild.execjob.FolderInputs;
import jbuild.execjob.WrittenFiles;
import jbuild.files.Disk;
import jbuild.files.DiskObserver;
import jbuild.graph.Computation;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.history.JobHistory;
import jbuild.history.RerunReasons;
import jbuild.jobserver.Jobserver;
import jbuild.keys.DryRunEffects;
import jbuild.keys.KeyComputations;
import jbuild.keys.Keys;
import jbuild.keys.PlanUpdater;
import jbuild.keys.RewrittenFiles;
import jbuild.load.BuildFileInputs;
import jbuild.load.BuildFileReloader;
import jbuild.load.BuildFiles;
import jbuild.load.PlannedBuild;
import jbuild.load.ProjectLocation;
import jbuild.model.BuildDefinition;
import jbuild.ninja.EdgeJobs;
import jbuild.ninja.EdgeLauncher;
import jbuild.ninja.EdgeOptions;
import jbuild.ninja.IncludedEdgeJobs;
import jbuild.outputs.OutputGuard;
import jbuild.outputs.OutputTree;
import jbuild.outputs.Removal;
import jbuild.ownership.Ownership;
import jbuild.plan.Plan;
import jbuild.plan.RuleResolver;
import jbuild.rulejobs.BuildView;
import jbuild.rulejobs.Oracles;
import jbuild.rulejobs.RuleJobLauncher;
import jbuild.rulejobs.RuleJobs;
import jbuild.run.AttemptLoop;
import jbuild.run.DryRun;
import jbuild.run.JobReporter;
import jbuild.run.JobRunner;
import jbuild.run.JobSource;
import jbuild.run.RealRun;
import jbuild.services.Services;
import jbuild.sharing.SharedResults;
import jbuild.sharing.SharingPolicy;
import jbuild.snapshot.Snapshot;
import jbuild.store.Codec;
import jbuild.store.Store;
import jbuild.store.StoredRunRecords;
import jbuild.store.Table;
import jbuild.track.IncrementalRuns;
import jbuild.track.InputTrackerFactory;
import jbuild.track.LintCheck;
import jbuild.track.UnstableInputs;
import org.jspecify.annotations.Nullable;

/**
 * Creates the objects that a session is made of, and hands each the few others that it uses. This
 * is the one place that chooses between a real build and a dry run, and between rules and Ninja's
 * edges.
 */
final class SessionWiring implements BuildFileReloader.Steps {
  final Disk disk;
  final Ownership ownership;
  final OutputTree tree;
  final Jobserver jobserver;
  final Engine engine;
  final JobHistory history;
  final UnstableInputs unstableInputs;
  final Services services;
  final SharingPolicy sharing;
  final BuildFileReloader buildFiles;
  final SnapshotStart start;
  final SnapshotSaver saver;
  final Removal removal;
  final @Nullable LintCheck lint;
  final DryRunEffects dryRunEffects = new DryRunEffects();

  private final ProjectLocation location;
  private final Store store;
  private final Request request;
  private final Listener listener;
  private final RewrittenFiles rewritten;
  private final Table<byte[]> oracleAnswers;
  private final Table<byte[]> written;
  private final Table<byte[]> writers;
  private final Table<byte[]> ninjaLogStamps;
  private final JobRunner runner;

  SessionWiring(
      ProjectLocation location,
      Request request,
      Store store,
      Listener listener,
      DiskObserver observer) {
    this.location = location;
    this.store = store;
    this.request = request;
    this.listener = listener;
    boolean dryRun = request.has(Request.Option.DRY_RUN);
    disk = new Disk(location.names(), store, observer);
    String makeFlags =
        request.has(Request.Option.INHERIT_SLOTS) ? System.getenv("MAKEFLAGS") : null;
    jobserver = new Jobserver(request.jobs(), makeFlags, listener);
    if (request.limits().load() > 0) {
      jobserver
          .slots()
          .holdBackWhile(
              () ->
                  ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage()
                      > request.limits().load());
    }
    StoredRunRecords runRecords = new StoredRunRecords(store);
    engine = new Engine(this::computation, Keys::runsCode, runRecords, jobserver.slots());
    ownership = new Ownership(store, Set.copyOf(location.buildFiles()));
    tree =
        new OutputTree(
            disk,
            ownership,
            new OutputGuard(disk, ownership, listener, request.has(Request.Option.WATCH)));
    oracleAnswers = store.table("answers", Codec.BYTES);
    written = store.table("written", Codec.BYTES);
    writers = store.table("writers", Codec.BYTES);
    ninjaLogStamps = store.cache("ninjalogs", Codec.BYTES);
    rewritten = new RewrittenFiles(store, disk, engine);
    history = new JobHistory(store, engine);
    unstableInputs = new UnstableInputs(disk);
    services = new Services(location.names(), listener);
    sharing =
        new SharingPolicy(location.names().root(), listener, request.has(Request.Option.REBUILD));
    lint = request.has(Request.Option.LINT) ? new LintCheck(engine) : null;
    buildFiles = new BuildFileReloader(disk, this);
    start =
        new SnapshotStart(request, location.start(), store, runRecords, tree, rewritten, engine);
    saver =
        new SnapshotSaver(
            store,
            start,
            buildFiles,
            tree,
            engine,
            new ObsoleteRows(tree, engine, runRecords, history, oracleAnswers));
    RerunReasons explainer = new RerunReasons(buildFiles, engine, disk, dryRunEffects);
    if (dryRun) {
      DryRun dryRunner = new DryRun(dryRunEffects, explainer, history, tree, listener);
      runner = dryRunner;
      removal = dryRunner;
    } else {
      runner = executor(explainer, store);
      removal = tree.guard();
    }
  }

  private Computation computation(Key key) {
    return requireNonNull(buildFiles.build()).computation(key);
  }

  private JobRunner executor(RerunReasons explainer, Store store) {
    AttemptLoop loop =
        new AttemptLoop(
            new InputTrackerFactory(disk, ownership, engine, buildFiles, rewritten, listener, lint),
            new IncrementalRuns(store, engine),
            new SharedResults(sharing, disk, ownership, engine, buildFiles, listener),
            unstableInputs,
            buildFiles,
            engine,
            listener);
    JobReporter reporter =
        new JobReporter(
            disk,
            ownership,
            history,
            unstableInputs,
            listener,
            request.has(Request.Option.LEND_TERMINAL));
    return new RealRun(loop, reporter, explainer, unstableInputs, sharing, engine, listener);
  }

  @Override
  public Snapshot snapshot() {
    return store.snapshot();
  }

  @Override
  public BuildFiles read(BuildFileInputs inputs) {
    return BuildFiles.of(
        location, request.arguments(), inputs, !request.has(Request.Option.DRY_RUN));
  }

  @Override
  public void takeEffect(PlannedBuild planned) {
    start.apply(planned);
  }

  @Override
  public PlannedBuild plan(BuildFiles files, BuildFileInputs inputs) {
    BuildDefinition definition = files.definition();
    RuleResolver resolver =
        new RuleResolver(definition.rules().values(), files.variables(), disk.names());
    Snapshot snapshot =
        start.choose(files, inputs, PlanSignature.of(location, files, inputs, resolver));
    PlanUpdater updater =
        new PlanUpdater(resolver, files.ignored(), disk, ownership, engine, snapshot);
    Plan plan = updater.plan();
    Pruner.Scope scope =
        new Pruner.Scope(
            files.prunable(),
            name ->
                resolver.isNamedSource(name)
                    || files.manifests().stream().anyMatch(manifest -> manifest.uses(name)));
    Pruner pruner = new Pruner(updater, scope, tree, removal, engine, history, listener);
    JobSource jobs = jobs(files, plan, pruner);
    // The lint check must see every command run here.
    if (lint == null) {
      sharing.configure(request.sharing().over(definition.sharing()));
    }
    unstableInputs.reset();
    runner.cancelCode();
    return new PlannedBuild(
        definition,
        updater,
        pruner,
        new KeyComputations(plan, disk, ownership, engine, rewritten, dryRunEffects),
        jobs);
  }

  /** Brings a store that was just read up to date, after an older release or a kill. */
  void recover() {
    new OwnershipMigration(disk, ownership, engine).run();
    CrashRecovery recovery = new CrashRecovery(tree);
    recovery.repairOwnership();
    try {
      if (!request.has(Request.Option.DRY_RUN)) {
        recovery.repairFiles();
      }
    } catch (IOException e) {
      listener.warn("cannot tidy up after a build that was killed: " + IoErrors.of(e));
    }
    start.storeWasRead();
  }

  private EdgeOptions edgeOptions() {
    return new EdgeOptions(
        !request.has(Request.Option.REBUILD),
        !request.has(Request.Option.DRY_RUN),
        request.has(Request.Option.KEEP_DEPFILES),
        request.has(Request.Option.KEEP_RESPONSE_FILES));
  }

  private JobSource jobs(BuildFiles files, Plan plan, Pruner pruner) {
    BuildDefinition definition = files.definition();
    ExecCommand command = files.command();
    List<EdgeJobs> ninjaFiles =
        files.manifests().stream()
            .map(
                manifest ->
                    new EdgeJobs(
                        manifest,
                        plan,
                        tree,
                        engine,
                        dryRunEffects,
                        new EdgeLauncher(runner, buildFiles, edgeOptions(), listener),
                        ninjaLogStamps))
            .toList();
    if (!ninjaFiles.isEmpty() && files.manifests().get(0).folder().isTop()) {
      return ninjaFiles.get(0);
    }
    if (command != null) {
      return new ExecJobs(
          command,
          plan,
          request.has(Request.Option.WATCH),
          new FolderInputs(disk, buildFiles, files.ignored(), writers),
          new WrittenFiles(disk, written),
          new ExecJobs.Launcher(runner, tree, buildFiles, engine, listener));
    }
    RuleJobs rules =
        new RuleJobs(
            new BuildView(plan, disk, ownership, engine, listener),
            Oracles.of(definition, engine, oracleAnswers, unstableInputs, dryRunEffects),
            new RuleJobLauncher(
                runner,
                tree,
                buildFiles,
                services,
                jobserver,
                pruner,
                definition.pools(),
                !request.has(Request.Option.WATCH) && lint == null),
            sharing,
            dryRunEffects,
            definition);
    return ninjaFiles.isEmpty() ? rules : new IncludedEdgeJobs(rules, ninjaFiles, definition, plan);
  }
}
