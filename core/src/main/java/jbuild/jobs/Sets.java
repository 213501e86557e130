package jbuild.jobs;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import jbuild.files.FileState;
import jbuild.graph.Key;
import jbuild.graph.Step;
import jbuild.keys.Keys;
import jbuild.rules.Listing;
import jbuild.rules.Plan;
import jbuild.rules.Selection;
import jbuild.rules.Shape;

/** The keys that stand for many files or jobs. */
final class Sets {
  private Sets() {}

  static Step rule(Plan plan, String name) {
    Shape shape = plan.shapes().get(name);
    if (shape == null) {
      return new Step.Done(0);
    }
    Set<Key> gates = new LinkedHashSet<>();
    if (shape.kind() == Shape.Kind.EACH) {
      shape.from().forEach(input -> gates.addAll(gates(plan, (Selection) input)));
    }
    gates.remove(Keys.rule(name));
    return Step.after(
        List.copyOf(gates),
        () -> new Step.Gather(plan.activeJobs(shape).stream().map(Keys::job).toList()));
  }

  static Step listing(Project project, String id) {
    return whenKnown(project, id, listing -> new Step.Done(listing.hash()));
  }

  static Step union(Project project, String id) {
    return whenKnown(
        project, id, listing -> new Step.Gather(listing.names().stream().map(Keys::file).toList()));
  }

  static Step tree(Plan plan, String name) {
    return Step.need(
        List.of(Keys.file(name)),
        values -> {
          if (values.get(0) != FileState.FOLDER) {
            return new Step.Done(values.get(0));
          }
          Selection files = plan.shapes().contents(name, plan.shapes().inputs(List.of(), null));
          return Step.need(List.of(Keys.union(files)), sum -> new Step.Done(sum.get(0)));
        });
  }

  private static Step whenKnown(Project project, String id, Function<Listing, Step> then) {
    Plan plan = project.plan();
    Selection selection = Selection.parse(id, project.workshop().names());
    return Step.after(gates(plan, selection), () -> then.apply(plan.listing(id)));
  }

  private static List<Key> gates(Plan plan, Selection selection) {
    return keys(plan.shapes().gates(selection));
  }

  /** What must have run before it is known whether a job makes the name. */
  static List<Key> gates(Plan plan, String name) {
    return plan.isDeclared(name) ? List.of() : keys(plan.shapes().gates(name));
  }

  private static List<Key> keys(List<Shape> shapes) {
    return shapes.stream().map(shape -> Keys.rule(shape.rule().name())).toList();
  }
}
