package jbuild.keys;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import jbuild.files.FileState;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.plan.FileSet;
import jbuild.plan.Listing;
import jbuild.plan.Plan;
import jbuild.plan.ResolvedRule;

/** Computes the keys that stand for many files or jobs: a rule, a file set, or a folder's tree. */
public final class AggregateKeys {
  private AggregateKeys() {}

  static Continuation rule(Plan plan, String name) {
    ResolvedRule resolvedRule = plan.resolver().get(name);
    if (resolvedRule == null) {
      return new Continuation.Done(0);
    }
    Set<Key> folderRules = new LinkedHashSet<>();
    if (resolvedRule.kind() == ResolvedRule.Kind.EACH) {
      resolvedRule.from().forEach(input -> folderRules.addAll(folderRules(plan, (FileSet) input)));
    }
    folderRules.remove(Keys.rule(name));
    return Continuation.after(
        List.copyOf(folderRules),
        () ->
            new Continuation.Gather(
                plan.activeJobs(resolvedRule).stream().map(Keys::job).toList()));
  }

  static Continuation listing(Plan plan, String id) {
    return whenKnown(plan, id, listing -> new Continuation.Done(listing.hash()));
  }

  static Continuation contentsOf(Plan plan, String id) {
    return whenKnown(
        plan,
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
          FileSet files = plan.resolver().contents(name);
          return Continuation.need(
              List.of(Keys.contentsOf(files)), sum -> new Continuation.Done(sum.get(0)));
        });
  }

  private static Continuation whenKnown(
      Plan plan, String id, Function<Listing, Continuation> then) {
    FileSet fileSet = FileSet.parse(id, plan.resolver().names());
    return Continuation.after(folderRules(plan, fileSet), () -> then.apply(plan.listing(id)));
  }

  private static List<Key> folderRules(Plan plan, FileSet fileSet) {
    return keys(plan.resolver().folderRules(fileSet));
  }

  /**
   * Returns the keys of the rules with folder outputs that must have run before it is known whether
   * a job makes a file.
   */
  public static List<Key> folderRules(Plan plan, String name) {
    return plan.isDeclared(name) ? List.of() : keys(plan.resolver().folderRules(name));
  }

  private static List<Key> keys(List<ResolvedRule> rules) {
    return rules.stream().map(resolvedRule -> Keys.rule(resolvedRule.rule().name())).toList();
  }
}
