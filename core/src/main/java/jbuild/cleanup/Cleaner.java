package jbuild.cleanup;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import jbuild.event.Listener;
import jbuild.files.BuildFolder;
import jbuild.files.Names;
import jbuild.outputs.Removal;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.plan.FileSet;
import jbuild.plan.Input;
import jbuild.plan.Job;
import jbuild.plan.Plan;

/** Removes what jbuild has made, as {@code --clean} asks. */
public record Cleaner(Ownership ownership, Removal removal, Listener listener) {
  /** Removes every output. */
  public void cleanAll() {
    remove((name, owned) -> true);
  }

  /**
   * Removes the outputs of the build files in some folders.
   *
   * @param thisVariant whether to keep to those that were made under the variables' present values
   */
  public void clean(Plan plan, Set<BuildFolder> folders, boolean thisVariant) {
    remove(
        (name, owned) -> {
          Job job = plan.job(owned.job());
          boolean theirs =
              folders.contains(BuildFolder.TOP)
                  || (job == null
                      ? folders.stream().anyMatch(folder -> folder.holds(name))
                      : folders.contains(job.buildFolder()));
          return theirs
              && (!thisVariant
                  || owned.origin().agreesWith(plan.resolver().variables(), variable -> true));
        });
  }

  /** Removes the outputs of the jobs that make some targets. */
  public void clean(List<Input> targets, Plan plan) {
    remove(outputsOf(targets, plan));
  }

  private void remove(BiPredicate<String, OwnedFile> chosen) {
    OutputRemover remover = new OutputRemover(removal, listener);
    for (String name : new TreeSet<>(ownership.names())) {
      OwnedFile owned = ownership.ours(name);
      if (owned != null && chosen.test(name, owned)) {
        remover.remove(name, owned);
      }
    }
    remover.tidy(folder -> false);
  }

  /**
   * Returns a test for the outputs of the jobs that make some targets, but not of what those need.
   */
  private BiPredicate<String, OwnedFile> outputsOf(List<Input> targets, Plan plan) {
    Set<String> jobs = new HashSet<>();
    // Cleaning runs no finder, so the jobs of such a rule go by the names of their outputs.
    List<Predicate<String>> unplanned = new ArrayList<>();
    for (Input target : targets) {
      FileSet files = null;
      if (target instanceof Input.Named named) {
        plan.makers(named.name()).forEach(job -> jobs.add(job.id()));
        files = plan.resolver().contents(named.name());
        unplanned.add(
            name -> name.equals(named.name()) || name.startsWith(Names.prefix(named.name())));
      } else if (target instanceof FileSet fileSet) {
        files = fileSet;
        unplanned.add(name -> plan.resolver().couldHave(fileSet, name));
      }
      for (String name : files == null ? Set.<String>of() : plan.listing(files.id()).names()) {
        OwnedFile owned = ownership.ours(name);
        if (owned != null) {
          jobs.add(owned.job());
        }
      }
    }
    return (name, owned) ->
        jobs.contains(owned.job())
            || (plan.job(owned.job()) == null
                && plan.isUndecided(owned.job())
                && unplanned.stream().anyMatch(test -> test.test(owned.job())));
  }
}
