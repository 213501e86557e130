package jbuild.session;

import java.util.ArrayList;
import java.util.List;
import jbuild.errors.BadRequest;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.jobs.IdleRules;
import jbuild.jobs.Project;
import jbuild.jobs.Workshop;
import org.jspecify.annotations.Nullable;

/** Tells from the graph, as the last round left it, whether a request would find nothing to do. */
record UpToDateCheck(ProjectLocation location, Workshop workshop, Project project) {
  /** What that would still rest on, or null if it is not so, or cannot be told. */
  @Nullable NoOpConditions of(Request request) {
    Engine engine = workshop.engine();
    List<Key> keys = new ArrayList<>(project.generators());
    try {
      new TargetResolver(location, workshop, project)
          .keys(request)
          .forEach(key -> keys.add(project.knownFormOf(key)));
    } catch (BadRequest e) {
      return null;
    }
    boolean current =
        !keys.isEmpty()
            && keys.stream().allMatch(key -> engine.value(key).isPresent())
            && IdleRules.of(project).isEmpty();
    boolean restless =
        project.restlessKeys().stream()
            .anyMatch(lower -> keys.stream().anyMatch(upper -> engine.isBelow(lower, upper)));
    return current && !restless ? NoOpConditions.of(project.variables()) : null;
  }
}
