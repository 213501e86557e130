package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.List;
import jbuild.exec.Environment;
import jbuild.graph.Computation;
import jbuild.graph.Key;
import jbuild.graph.Reason;
import jbuild.graph.Step;
import jbuild.keys.Keys;
import jbuild.rules.Job;
import jbuild.rules.Plan;
import jbuild.text.Hash;
import jbuild.track.ProjectDepth;
import org.jspecify.annotations.Nullable;

/** How each kind of key gets its value. */
public final class Computations {
  /** The value of a job that the build files no longer have. */
  private static final Computation GONE = reason -> new Step.Done(0);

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
      case Keys.RULE -> reason -> Sets.rule(plan, name);
      case Keys.TREE -> reason -> Sets.tree(plan, name);
      case Keys.LISTING -> reason -> Sets.listing(project, name);
      case Keys.UNION -> reason -> Sets.union(project, name);
      case Keys.EXISTS -> reason -> Presence.exists(project, name);
      case Keys.FOLDERS -> reason -> new Step.Done(Presence.hash(Presence.folders(workshop, name)));
      case Keys.ENTRIES -> reason -> new Step.Done(Presence.entries(project, name));
      case Keys.LINK -> reason -> new Step.Done(Presence.link(workshop.disk(), name));
      case Keys.REWRITTEN -> reason -> new Step.Done(workshop.rewritten().version(name));
      case Keys.OPTIONAL -> new OptionalNeed(Keys.behind(key));
      case Keys.DEPTH -> reason -> new Step.Done(ProjectDepth.below(name, workshop.names()));
      case Keys.PAGE -> reason -> text(plan.shapes().pages().of(name));
      case Keys.SITE -> reason -> text(plan.shapes().pages().siteOf(name));
      case Keys.REMADE -> reason -> requireNonNull(project.edges()).remade(name);
      case Keys.BEFORE -> reason -> requireNonNull(project.edges()).orderOnly(name);
      case Keys.DYNDEP -> reason -> requireNonNull(project.edges()).dyndepEntry(name);
      case Keys.TARGETS -> reason -> requireNonNull(project.edges()).gatherTargets(name);
      case Keys.ORACLE -> OracleComputation.of(project, key);
      case Keys.ROUND -> reason -> new Step.Done(project.round());
      case Keys.PROGRAM -> new ProgramComputation(workshop.names(), name);
      case Keys.VARIABLE -> new VariableComputation(project, name);
      case Keys.ENVIRONMENT -> reason -> text(Environment.get(name));
      default -> throw new IllegalArgumentException("unknown kind of key: " + key);
    };
  }

  private record OptionalNeed(Key key) implements Computation {
    @Override
    public Step start(Reason reason) {
      return Step.need(List.of(key), values -> new Step.Done(values.get(0)));
    }

    @Override
    public boolean isOptional() {
      return true;
    }
  }

  private static Step text(@Nullable String text) {
    return new Step.Done(text == null ? 0 : Hash.of(text));
  }
}
