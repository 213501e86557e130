package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.List;
import jbuild.environment.Environment;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.DirtyReason;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.text.Hash;
import jbuild.track.ProjectDepth;
import org.jspecify.annotations.Nullable;

/** How each kind of key gets its value. */
public final class Computations {
  /** The value of a job that the build files no longer have. */
  private static final Computation GONE = reason -> new Continuation.Done(0);

  private Computations() {}

  /** That of a key in one reading of the build files. */
  public static Computation of(Project project, Key key) {
    String name = key.name();
    Workshop workshop = project.workshop();
    Plan plan = project.plan();
    return switch (key.kind()) {
      case Keys.JOB, Keys.TASK -> {
        Job job = project.job(key);
        yield job == null ? GONE : project.dialect().computation(job);
      }
      case Keys.FILE, Keys.SEEN -> new FileComputation(project, name, key.kind() == Keys.FILE);
      case Keys.RULE -> reason -> AggregateKeys.rule(plan, name);
      case Keys.TREE -> reason -> AggregateKeys.tree(plan, name);
      case Keys.LISTING -> reason -> AggregateKeys.listing(project, name);
      case Keys.UNION -> reason -> AggregateKeys.union(project, name);
      case Keys.EXISTS -> reason -> ExistenceKeys.exists(project, name);
      case Keys.FOLDERS ->
          reason ->
              new Continuation.Done(ExistenceKeys.hash(ExistenceKeys.folders(workshop, name)));
      case Keys.ENTRIES -> reason -> new Continuation.Done(ExistenceKeys.entries(project, name));
      case Keys.LINK -> reason -> new Continuation.Done(ExistenceKeys.link(workshop.disk(), name));
      case Keys.REWRITTEN -> reason -> new Continuation.Done(workshop.rewritten().version(name));
      case Keys.OPTIONAL -> new OptionalNeed(Keys.behind(key));
      case Keys.DEPTH ->
          reason -> new Continuation.Done(ProjectDepth.below(name, workshop.names()));
      case Keys.PAGE -> reason -> text(plan.resolver().pages().of(name));
      case Keys.SITE -> reason -> text(plan.resolver().pages().siteOf(name));
      case Keys.REMADE -> reason -> requireNonNull(project.edges()).remade(name);
      case Keys.BEFORE -> reason -> requireNonNull(project.edges()).orderOnly(name);
      case Keys.DYNDEP -> reason -> requireNonNull(project.edges()).dyndepEntry(name);
      case Keys.TARGETS -> reason -> requireNonNull(project.edges()).gatherTargets(name);
      case Keys.ORACLE -> OracleComputation.of(project, key);
      case Keys.ROUND -> reason -> new Continuation.Done(project.round());
      case Keys.PROGRAM -> new ProgramComputation(workshop.names(), name);
      case Keys.VARIABLE -> new VariableComputation(project, name);
      case Keys.ENVIRONMENT -> reason -> text(Environment.get(name));
      default -> throw new IllegalArgumentException("unknown kind of key: " + key);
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

  private static Continuation text(@Nullable String text) {
    return new Continuation.Done(text == null ? 0 : Hash.of(text));
  }
}
