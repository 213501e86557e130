package jbuild.jobs;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Key;
import jbuild.graph.Strand;
import jbuild.rules.Job;
import jbuild.rules.Plan;

/** Makes a job depend on what tracing saw it use. */
final class TracedInputs {
  private final Project project;
  private final Disk disk;
  private final Job job;
  private final String folder;
  private final Strand strand;
  private final InputCheck inputCheck;
  private final Sightings seen;

  TracedInputs(Project project, Order order, Strand strand, InputCheck inputCheck, Sightings seen) {
    this.project = project;
    this.disk = project.workshop().disk();
    this.job = order.job();
    this.folder = order.surroundings().folder();
    this.strand = strand;
    this.inputCheck = inputCheck;
    this.seen = seen;
  }

  void learn() {
    Set<String> files = new LinkedHashSet<>(seen.read);
    List<Key> onDemand = new ArrayList<>();
    List<String> unbuilt = strand.onGraph(() -> sort(project.latest(), files, onDemand));
    Set<String> found = new HashSet<>(seen.read);
    found.addAll(seen.probed);
    inputCheck.learnTraced(files, found);
    strand.need(onDemand);
    learnLinks();

    // A job that lists a folder of outputs must find them all, and up to date.
    strand.need(List.of(), unbuilt.stream().map(Keys::seen).toList());
    unbuilt.stream()
        .filter(inputCheck::changedMeanwhile)
        .findFirst()
        .ifPresent(inputCheck::noteStale);
    strand.need(seen.listed.stream().map(Keys::entries).toList());
    seen.listed.forEach(this::checkListing);
  }

  /** Once a process has entered a folder, strace names all that it does there by the real path. */
  private void learnLinks() {
    List<String> links =
        Stream.concat(seen.probed.stream(), Stream.of(folder))
            .flatMap(name -> Stream.iterate(name, Objects::nonNull, Names::parent))
            .distinct()
            .filter(name -> !job.writes(name) && disk.stamp(name).link())
            .toList();
    strand.need(links.stream().map(Keys::link).toList());
    links.stream()
        .filter(
            name -> !Stamp.read(disk.names().path(name), false).changedBefore(inputCheck.began()))
        .findFirst()
        .ifPresent(inputCheck.stamps()::noteChanged);
  }

  /** Adds what it only looked at to the files, and returns the outputs in the folders it listed. */
  private List<String> sort(Project latest, Set<String> files, List<Key> onDemand) {
    Plan plan = latest.plan();
    seen.written.forEach(
        name -> latest.workshop().engine().invalidate(Keys.entries(Names.folderOf(name))));
    // A listing may look at every entry, and some of those may be made from this job's output.
    seen.probed.stream().filter(name -> plan.makers(name).isEmpty()).forEach(files::add);
    for (String name : seen.missed) {
      if (plan.isClaimed(name) && !plan.isDeclared(name)) {
        onDemand.add(Keys.exists(name));
      } else {
        files.add(name);
      }
    }
    files.removeIf(name -> plan.holdsOutputs(name) && !plan.isDeclared(name + "/"));
    List<String> outputs = new ArrayList<>();
    for (String folder : seen.listed) {
      List<String> entries = plan.outputsIn(folder);
      if (!folder.equals(".") && entries.stream().noneMatch(job::writes)) {
        entries.stream()
            .filter(name -> plan.isDeclared(name) || plan.isDeclared(name + "/"))
            .forEach(outputs::add);
      }
    }
    return outputs;
  }

  /** Notices a source that came while the job ran, perhaps after it had looked. */
  private void checkListing(String folder) {
    if (inputCheck.changedMeanwhile(folder)) {
      disk.list(folder).stream()
          .filter(
              name ->
                  !Names.isNoise(Names.last(name)) && project.workshop().ledger().get(name) == null)
          .filter(
              name ->
                  !seen.written.contains(name)
                      && !seen.read.contains(name)
                      && disk.stamp(name).isFile()
                      && inputCheck.changedMeanwhile(name))
          .findFirst()
          .ifPresent(inputCheck.stamps()::noteChanged);
    }
  }
}
