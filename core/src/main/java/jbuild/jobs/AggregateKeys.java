package jbuild.jobs;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import jbuild.files.FileState;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.plan.FileSet;
import jbuild.plan.Listing;
import jbuild.plan.Plan;
import jbuild.plan.ResolvedRule;

/** The keys that stand for many files or jobs. */
final class AggregateKeys {
  private AggregateKeys() {}

  static Continuation rule(Plan plan, String name) {
    ResolvedRule resolvedRule = plan.resolver().get(name);
    if (resolvedRule == null) {
      return new Continuation.Done(0);
    }
    Set<Key> gates = new LinkedHashSet<>();
    if (resolvedRule.kind() == ResolvedRule.Kind.EACH) {
      resolvedRule.from().forEach(input -> gates.addAll(gates(plan, (FileSet) input)));
    }
    gates.remove(Keys.rule(name));
    return Continuation.after(
        List.copyOf(gates),
        () ->
            new Continuation.Gather(
                plan.activeJobs(resolvedRule).stream().map(Keys::job).toList()));
  }

  static Continuation listing(Project project, String id) {
    return whenKnown(project, id, listing -> new Continuation.Done(listing.hash()));
  }

  static Continuation union(Project project, String id) {
    return whenKnown(
        project,
        id,
        listing -> new Continuation.Gather(listing.names().stream().map(Keys::file).toList()));
  }

  static Continuation tree(Plan plan, String name) {
    return Continuation.need(
        List.of(Keys.file(name)),
        values -> {
          if (values.get(0) != FileState.FOLDER) {
            return new Continuation.Done(values.get(0));
          }
          FileSet files = plan.resolver().contents(name, plan.resolver().inputs(List.of(), null));
          return Continuation.need(
              List.of(Keys.union(files)), sum -> new Continuation.Done(sum.get(0)));
        });
  }

  private static Continuation whenKnown(
      Project project, String id, Function<Listing, Continuation> then) {
    Plan plan = project.plan();
    FileSet fileSet = FileSet.parse(id, project.workshop().names());
    return Continuation.after(gates(plan, fileSet), () -> then.apply(plan.listing(id)));
  }

  private static List<Key> gates(Plan plan, FileSet fileSet) {
    return keys(plan.resolver().gates(fileSet));
  }

  /** What must have run before it is known whether a job makes the name. */
  static List<Key> gates(Plan plan, String name) {
    return plan.isDeclared(name) ? List.of() : keys(plan.resolver().gates(name));
  }

  private static List<Key> keys(List<ResolvedRule> resolver) {
    return resolver.stream().map(resolvedRule -> Keys.rule(resolvedRule.rule().name())).toList();
  }
}
