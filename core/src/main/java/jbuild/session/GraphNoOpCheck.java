package jbuild.session;

import java.util.ArrayList;
import java.util.List;
import jbuild.errors.BadRequest;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.model.Rule;
import jbuild.noop.NoOpConditions;
import jbuild.plan.Plan;
import jbuild.plan.ResolvedRule;
import jbuild.query.IdleRules;
import jbuild.run.JobSource;
import org.jspecify.annotations.Nullable;

/** Tells from the graph, as the last round left it, whether a request would find nothing to do. */
record GraphNoOpCheck(Plan plan, JobSource jobs, Engine engine, IdleRules idleRules) {
  /**
   * Returns the conditions under which a request has nothing to do, or null if it may have work.
   *
   * @param start the name of the folder that the request is made in
   */
  @Nullable NoOpConditions of(Request request, String start) {
    List<Key> keys = new ArrayList<>(jobs.generators());
    try {
      jobs.targets(request.targets(), start, request.has(Request.Option.EVERY_RULE))
          .forEach(key -> keys.add(knownFormOf(key)));
    } catch (BadRequest e) {
      return null;
    }
    boolean current =
        !keys.isEmpty()
            && keys.stream().allMatch(key -> engine.value(key).isPresent() && engine.knows(key))
            && idleRules.find().isEmpty();
    boolean reruns =
        alwaysRerun().stream()
            .anyMatch(
                lower -> keys.stream().anyMatch(upper -> engine.isDependencyOf(lower, upper)));
    return current && !reruns ? NoOpConditions.of(plan.resolver().variables()) : null;
  }

  /**
   * Replaces a target that is one job's file with that job's key, which the graph may know from
   * another target.
   */
  private Key knownFormOf(Key target) {
    boolean file =
        target.kind() == Keys.TREE
            && plan.isDeclared(target.name())
            && plan.makers(target.name()).size() == 1;
    return file ? Keys.job(plan.makers(target.name()).get(0)) : target;
  }

  /** The keys that a new process would work out again, whatever has changed. */
  private List<Key> alwaysRerun() {
    List<Key> keys = new ArrayList<>(List.of(Keys.ALWAYS));
    for (ResolvedRule resolvedRule : plan.resolver().all()) {
      Rule rule = resolvedRule.rule();
      if (rule.alwaysRuns() && rule.action() != null) {
        keys.add(new Key(Keys.TASK, rule.name()));
      }
    }
    return keys;
  }
}
