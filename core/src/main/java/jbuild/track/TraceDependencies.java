package jbuild.track;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.graph.WorkerContext;
import jbuild.keys.AggregateKeys;
import jbuild.keys.Keys;
import jbuild.ownership.Ownership;
import jbuild.plan.CurrentPlan;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.plan.ResolvedRule;

/**
 * Turns the accesses that tracing saw into a job's dependencies, and notices those that changed
 * while the job ran.
 */
final class TraceDependencies {
  private final Engine engine;
  private final Ownership ownership;
  private final CurrentPlan currentPlan;
  private final Disk disk;
  private final Job job;
  private final WorkerContext worker;
  private final InputTracker tracker;
  private final TraceFilter seen;

  /** The sources that it used in any way, and the generated files that it read. */
  private final Set<String> files = new LinkedHashSet<>();

  /**
   * The generated files that it did not read, but looked at, looked for or listed. A listing may
   * look at every entry, and some of those are made from this job's own output.
   */
  private final Set<String> lookedAt = new LinkedHashSet<>();

  private final Set<String> listedOutputs = new LinkedHashSet<>();

  /** The keys that can be had without waiting for any job. */
  private final List<Key> plain = new ArrayList<>();

  private final List<Key> onDemand = new ArrayList<>();

  TraceDependencies(InputTracker tracker, TraceFilter seen, Engine engine) {
    this.engine = engine;
    this.ownership = tracker.ownership;
    this.currentPlan = tracker.currentPlan;
    this.disk = tracker.disk;
    this.job = tracker.spec.job();
    this.worker = tracker.worker;
    this.tracker = tracker;
    this.seen = seen;
  }

  void learn() {
    seen.gaps.forEach(
        gap ->
            tracker.listener.warn(
                job.rule().place() + ": " + job.rule() + " cannot be traced in full: " + gap));
    worker.onEngineThread(() -> classify(currentPlan.plan()));
    worker.need(plain);
    checkLinksAndRewrites();
    tracker.learnTraced(files, seen);
    worker.need(onDemand);
    worker.need(
        lookedAt.stream().map(name -> Keys.optional(job, Keys.seen(name))).toList(),
        listedOutputs.stream().map(name -> Keys.optional(job, Keys.seen(name))).toList());
    Stream.concat(lookedAt.stream(), listedOutputs.stream())
        .filter(
            name ->
                !seen.written.contains(name)
                    && !seen.touched.contains(name)
                    && tracker.changedMeanwhile(name))
        .findFirst()
        .ifPresent(tracker::noteStale);
    List<String> folders =
        seen.listed.stream().filter(folder -> !job.writes(folder + "/")).toList();
    worker.need(folders.stream().map(Keys::entries).toList());
    folders.forEach(this::checkListing);
  }

  private boolean classify(Plan plan) {
    forgetWhatItChanged();
    seen.read.stream().filter(name -> !isOwn(plan, name)).forEach(files::add);
    for (String name : seen.links) {
      if (!isOwn(plan, name)) {
        plain.add(Keys.link(name));
        addIfGenerated(plan, name);
      }
    }
    for (String name : seen.rewritten.keySet()) {
      if (!isOwn(plan, name) && !tracker.stamps().has(name) && !addIfGenerated(plan, name)) {
        plain.add(Keys.rewritten(name));
      }
    }
    for (String name : Stream.concat(seen.found.stream(), seen.missed.stream()).toList()) {
      if (files.contains(name)
          || isOwn(plan, name)
          || (!seen.missed.contains(name) && plan.isClaimed(name + "/"))) {
        continue;
      }
      if (seen.missed.contains(name) && plan.isClaimed(name) && !plan.isDeclared(name)) {
        onDemand.add(Keys.exists(name));
      } else if (!addIfGenerated(plan, name)) {
        files.add(name);
      }
    }
    files.removeIf(name -> plan.holdsOutputs(name) && !plan.isDeclared(name + "/"));
    seen.missed.stream()
        .filter(name -> !seen.written.contains(name) && !plan.isDeclared(name + "/"))
        .forEach(name -> awaitOutputsIn(plan, name));
    for (String folder : seen.listed) {
      List<String> entries = plan.outputsIn(folder);
      if (!folder.equals(job.buildFolder().name())
          && !folder.equals(".")
          && !job.writes(folder + "/")
          && entries.stream().noneMatch(job::writes)) {
        entries.stream()
            .filter(name -> plan.isDeclared(name) || plan.isDeclared(name + "/"))
            .forEach(listedOutputs::add);
        entries.stream()
            .filter(name -> !disk.stamp(name).present() || tracker.changedMeanwhile(name))
            .forEach(name -> awaitOutputsIn(plan, name));
      } else {
        awaitMatchingOutputs(plan, folder, entries);
      }
    }
    return true;
  }

  /**
   * Many tools list the project's folder, or that of their output, only to look for one name. So
   * there a job waits just for the outputs that it seems to have been gathering: those of a rule of
   * which it used some, and those that fit a wildcard which the shell found no match for.
   */
  private void awaitMatchingOutputs(Plan plan, String folder, List<String> entries) {
    Set<ResolvedRule> rules = new HashSet<>();
    for (String name : entries) {
      if (!job.writes(name)
          && plan.isDeclared(name)
          && (seen.read.contains(name) || seen.found.contains(name))) {
        plan.makers(name).forEach(maker -> rules.add(maker.resolvedRule()));
      }
    }
    List<Pattern> wildcards =
        seen.missed.stream()
            .filter(name -> name.contains("*") && Names.folderOf(name).equals(folder))
            .map(
                name ->
                    Pattern.compile(
                        Stream.of(name.split("\\*+", -1))
                            .map(Pattern::quote)
                            .collect(Collectors.joining(".*"))))
            .toList();
    for (String name : rules.isEmpty() && wildcards.isEmpty() ? List.<String>of() : entries) {
      if (plan.isDeclared(name)
          && plan.makers(name).stream()
              .anyMatch(
                  maker ->
                      maker.resolvedRule() != job.resolvedRule()
                          && (rules.contains(maker.resolvedRule())
                              || wildcards.stream()
                                  .anyMatch(wildcard -> wildcard.matcher(name).matches())))) {
        listedOutputs.add(name);
      }
    }
  }

  /**
   * Has the job wait for the outputs in a folder that it may have missed because they were not
   * built yet.
   */
  private void awaitOutputsIn(Plan plan, String folder) {
    Set<String> outputs = plan.outputsUnder(folder);
    if (outputs.stream().noneMatch(job::writes)) {
      outputs.stream().map(Names::bare).forEach(listedOutputs::add);
    }
  }

  /**
   * Invalidates the keys about what the job changed. The graph may have values from before the run,
   * and without a watch no event would invalidate them.
   */
  private void forgetWhatItChanged() {
    for (String name : seen.written) {
      engine.invalidate(Keys.entries(Names.folderOf(name)));
    }
    for (String name : seen.touched) {
      if (!tracker.stamps().has(name) && ownership.get(name) == null) {
        engine.invalidate(Keys.seen(name));
        engine.invalidate(Keys.entries(Names.folderOf(name)));
      }
    }
  }

  private boolean isOwn(Plan plan, String name) {
    return InputTracker.isMadeBy(job, name, plan, ownership);
  }

  private boolean addIfGenerated(Plan plan, String name) {
    // Rules with folder outputs may have to run before it is known whether a job makes the name.
    boolean generated =
        !plan.makers(name).isEmpty()
            || (!AggregateKeys.lateRules(plan, name).isEmpty() && !disk.stamp(name).isFile());
    if (generated) {
      lookedAt.add(name);
    }
    return generated;
  }

  /**
   * Notices a link that was repointed meanwhile, and a file that was saved after the job wrote it.
   */
  private void checkLinksAndRewrites() {
    seen.links.stream()
        .filter(
            name ->
                !lookedAt.contains(name)
                    && !seen.touched.contains(name)
                    && !Stamp.read(disk.names().path(name), false).changedBefore(tracker.began()))
        .forEach(tracker::noteTouched);
    seen.rewritten.forEach(
        (name, use) -> {
          long modified = disk.stamp(name).modified();
          if (use.finishedAt() > 0
              && modified > use.finishedAt()
              && modified <= Stamp.now()
              && TraceFilter.mayBeSource(name, job)
              && ownership.get(name) == null) {
            tracker.noteTouched(name);
          }
        });
  }

  /** Notices a source that came or went while the job ran, perhaps after it had looked. */
  private void checkListing(String folder) {
    if (!tracker.changedMeanwhile(folder)) {
      return;
    }
    Set<String> ownWork = new HashSet<>();
    Stream.concat(seen.written.stream(), seen.touched.stream())
        .flatMap(Names::upwards)
        .forEach(ownWork::add);
    boolean explained =
        Stream.concat(seen.written.stream(), seen.touched.stream())
            .anyMatch(name -> name.equals(folder) || Names.folderOf(name).equals(folder));
    Set<String> entries = new LinkedHashSet<>(disk.list(folder));
    entries.addAll(tracker.entriesBefore(folder));
    for (String name : entries) {
      Stamp stamp = disk.stamp(name);
      boolean usersOwn =
          !Names.isNoise(Names.last(name))
              && !ownWork.contains(name)
              && !isBuilt(name)
              && !(stamp.isFolder() && !TraceFilter.mayBeSource(name + "/*", job));
      boolean used =
          seen.read.contains(name)
              || seen.listed.contains(name)
              || (stamp.isFolder() && tracker.entriesBefore(folder).contains(name));
      boolean cameOrWent = !stamp.present() || (!used && tracker.changedMeanwhile(name));
      if (usersOwn && cameOrWent) {
        tracker.stamps().noteChanged(name);
      }
      explained |= !usersOwn && cameOrWent;
    }
    // A name may also have come and gone again, or gone before the job's first run could note it.
    if (!explained && !disk.stamp(folder).changedBefore(tracker.began() + Stamp.TICK)) {
      tracker.noteTouched(folder);
    }
  }

  private boolean isBuilt(String name) {
    return ownership.get(name) != null
        || ownership.get(name + "/") != null
        || (disk.stamp(name).isFolder()
            && worker.onEngineThread(() -> currentPlan.plan().holdsOutputs(name)));
  }
}
