package jbuild.keys;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.ownership.Ownership;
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
    Set<Key> lateRules = new LinkedHashSet<>();
    if (resolvedRule.kind() == ResolvedRule.Kind.EACH) {
      resolvedRule.from().forEach(input -> lateRules.addAll(lateRules(plan, (FileSet) input)));
    }
    if (resolvedRule.kind() == ResolvedRule.Kind.COMPUTED) {
      lateRules.add(Keys.jobList(resolvedRule));
    }
    lateRules.remove(Keys.rule(name));
    return Continuation.after(
        List.copyOf(lateRules),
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
    return Continuation.after(lateRules(plan, fileSet), () -> then.apply(plan.listing(id)));
  }

  private static List<Key> lateRules(Plan plan, FileSet fileSet) {
    return keys(plan.resolver().lateRules(fileSet));
  }

  /**
   * Returns the keys of the late rules that must be waited for before it is known whether a job
   * makes a file.
   */
  public static List<Key> lateRules(Plan plan, String name) {
    return plan.isDeclared(name) ? List.of() : keys(plan.resolver().lateRules(name));
  }

  /**
   * Returns the keys of the finders that decide whether a job makes a name. A source, and a file
   * that another rule declares, wait for none, so a finder may read those.
   */
  static List<Key> jobLists(Plan plan, Disk disk, Ownership ownership, String name) {
    List<ResolvedRule> rules = plan.resolver().computedRules(name);
    if (rules.isEmpty()) {
      return List.of();
    }
    boolean settled =
        plan.isDeclared(name)
            ? plan.makers(name).stream().allMatch(job -> job.computed() == null)
            : ownership.ours(name) == null && disk.stamp(name).present();
    return settled ? List.of() : keys(rules);
  }

  private static List<Key> keys(List<ResolvedRule> rules) {
    return rules.stream()
        .map(
            one ->
                one.kind() == ResolvedRule.Kind.COMPUTED
                    ? Keys.jobList(one)
                    : Keys.rule(one.rule().name()))
        .toList();
  }
}
