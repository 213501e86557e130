package jbuild.keys;

import java.util.List;
import jbuild.environment.Environment;
import jbuild.files.Disk;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.ownership.Ownership;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the computation for each kind of key that is the same whatever the build file is written
 * in. There is one for each reading of the build files.
 */
public final class KeyComputations {
  private final ExistenceKeys existence;

  /** The value of {@link Keys#ALWAYS}. */
  private long round = Keys.unknownValue();

  private final Plan plan;
  private final Disk disk;
  private final Ownership ownership;
  private final Engine engine;
  private final RewrittenFiles rewritten;
  private final DryRunEffects dryRun;

  public KeyComputations(
      Plan plan,
      Disk disk,
      Ownership ownership,
      Engine engine,
      RewrittenFiles rewritten,
      DryRunEffects dryRun) {
    this.plan = plan;
    this.disk = disk;
    this.ownership = ownership;
    this.engine = engine;
    this.rewritten = rewritten;
    this.dryRun = dryRun;
    this.existence = new ExistenceKeys(plan, disk, ownership);
  }

  /** Changes the value of {@link Keys#ALWAYS}, so that all that depends on it runs again. */
  public void nextRound() {
    round++;
    engine.invalidate(Keys.ALWAYS);
  }

  /** A key's computation, or null if it is of a kind that the build file's jobs provide. */
  public @Nullable Computation of(Key key) {
    String name = key.name();
    return switch (key.kind()) {
      case Keys.FILE, Keys.SEEN ->
          new FileComputation(plan, disk, ownership, dryRun, name, key.kind() == Keys.FILE);
      case Keys.RULE -> reason -> AggregateKeys.rule(plan, name);
      case Keys.JOB_VALUE -> reason -> new Continuation.Done(valueOf(plan.job(name)));
      case Keys.TREE -> reason -> AggregateKeys.tree(plan, name);
      case Keys.LISTING -> reason -> AggregateKeys.listing(plan, name);
      case Keys.FILE_SET -> reason -> AggregateKeys.contentsOf(plan, name);
      case Keys.EXISTS -> reason -> existence.exists(name);
      case Keys.FOLDERS ->
          reason -> new Continuation.Done(ExistenceKeys.hash(existence.folders(name)));
      case Keys.ENTRIES -> reason -> new Continuation.Done(existence.entries(name));
      case Keys.LINK -> reason -> new Continuation.Done(existence.link(name));
      case Keys.REWRITTEN -> reason -> new Continuation.Done(rewritten.version(name));
      case Keys.OPTIONAL -> new OptionalNeed(Keys.unwrapOptional(key));
      case Keys.DEPTH -> reason -> new Continuation.Done(ProjectDepth.below(name, disk.names()));
      case Keys.PAGE -> reason -> text(plan.resolver().pages().of(name));
      case Keys.SITE -> reason -> text(plan.resolver().pages().siteOf(name));

      case Keys.ROUND -> reason -> new Continuation.Done(round);
      case Keys.PROGRAM -> new ProgramComputation(disk.names(), name);
      case Keys.VARIABLE -> new VariableComputation(plan, engine, dryRun, name);
      case Keys.ENVIRONMENT -> reason -> text(Environment.get(name));
      default -> null;
    };
  }

  private record OptionalNeed(Key key) implements Computation {
    @Override
    public Continuation start(DirtyReason reason) {
      return Continuation.need(List.of(key), values -> new Continuation.Done(values.get(0)));
    }

    @Override
    public boolean isOptional() {
      return true;
    }
  }

  private static long valueOf(@Nullable Job job) {
    return job == null || job.computed() == null
        ? 0
        : new Hash().add(job.value(), job.value().length).value();
  }

  private static Continuation text(@Nullable String text) {
    return new Continuation.Done(text == null ? 0 : Hash.of(text));
  }
}
