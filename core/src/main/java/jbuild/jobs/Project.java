package jbuild.jobs;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.exec.Environment;
import jbuild.graph.Computation;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.Step;
import jbuild.rules.Definition;
import jbuild.rules.Job;
import jbuild.rules.Plan;
import jbuild.rules.Rule;
import jbuild.rules.Selection;
import jbuild.rules.Shape;
import jbuild.rules.Shapes;
import jbuild.rules.Variables;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/** One reading of the build files, as computations for the engine. For the engine's thread. */
public final class Project {
  /** The value of a job that the build files no longer have. */
  private static final Computation GONE = reason -> new Step.Done(0);

  private final Workshop workshop;
  private final Definition definition;
  private final Variables variables;
  private final Pruner pruner;
  private final Plan plan;

  /** The jobs that a dry run would have run, whose outputs are therefore unknown. */
  private final Set<String> pretended = new HashSet<>();

  /**
   * Plans the jobs.
   *
   * @param prunable the build files whose leftover outputs may be removed
   * @throws BadRequest if the rules make no sense
   */
  public Project(
      Workshop workshop, Definition definition, Variables variables, Set<String> prunable) {
    this.workshop = workshop;
    this.definition = definition;
    this.variables = variables;
    this.pruner = new Pruner(workshop, variables, prunable);
    Shapes shapes = new Shapes(definition.rules().values(), variables, workshop.names());
    this.plan =
        new Plan(shapes, workshop.ledger(), workshop.disk(), new PlanChanges(workshop, pruner));
  }

  Workshop workshop() {
    return workshop;
  }

  /** What the build files declare. */
  public Definition definition() {
    return definition;
  }

  /** The variables' values. */
  public Variables variables() {
    return variables;
  }

  /** The jobs. */
  public Plan plan() {
    return plan;
  }

  /** What removes the outputs that no job makes any more. */
  public Pruner pruner() {
    return pruner;
  }

  Set<String> pretended() {
    return pretended;
  }

  /** How a key gets its value. */
  public Computation computation(Key key) {
    String name = key.name();
    return switch (key.kind()) {
      case Keys.JOB, Keys.TASK -> computation(job(key));
      case Keys.FILE, Keys.SEEN -> new FileComputation(this, name, key.kind() == Keys.FILE);
      case Keys.RULE -> reason -> Sets.rule(plan, name);
      case Keys.TREE -> reason -> Sets.tree(plan, name);
      case Keys.LISTING -> reason -> Sets.listing(this, name);
      case Keys.UNION -> reason -> Sets.union(this, name);
      case Keys.PROGRAM -> new ProgramComputation(workshop.names(), name);
      case Keys.VARIABLE -> new VariableComputation(this, name);
      case Keys.ENVIRONMENT -> reason -> new Step.Done(hashOf(Environment.get(name)));
      default -> throw new IllegalArgumentException("unknown kind of key: " + key);
    };
  }

  /** The job or the task that a key stands for, if there is one now. */
  public @Nullable Job job(Key key) {
    return key.kind() == Keys.TASK ? plan.task(key.name()) : plan.job(key.name());
  }

  /** The rules that were built, and whose {@code from} gave them no file. */
  public Stream<Rule> idleRules() {
    return plan.shapes().all().stream().filter(this::isIdle).map(Shape::rule);
  }

  private boolean isIdle(Shape shape) {
    Engine engine = workshop.engine();
    if (shape.kind() == Shape.Kind.EACH) {
      return plan.isIdle(shape)
          && shape.from().stream()
              .flatMap(input -> plan.shapes().gates((Selection) input).stream())
              .allMatch(
                  gate ->
                      engine.value(Keys.rule(gate.rule().name())).isPresent()
                          && !workshop.dryRun());
    }
    return !shape.from().isEmpty()
        && shape.from().stream()
            .allMatch(
                input ->
                    input instanceof Selection files
                        && engine.value(Keys.listing(files)).isPresent()
                        && plan.listing(files.id()).names().isEmpty());
  }

  private Computation computation(@Nullable Job job) {
    return job == null ? GONE : new JobComputation(this, job);
  }

  private static long hashOf(@Nullable String text) {
    return text == null ? 0 : Hash.of(text);
  }

  /** Takes note that something under a name may have changed, on disk or in the ledger. */
  public void refresh(String name) {
    PlanChanges.invalidateFile(workshop.engine(), name);
    plan.refresh(name);
    if (plan.isDeclared(name + "/") && !workshop.disk().stamp(name).isFolder()) {
      plan.makers(name + "/").forEach(job -> workshop.engine().invalidate(Keys.job(job)));
    }
  }
}
