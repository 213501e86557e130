package jbuild.sharing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.cache.Cluster;
import jbuild.cache.Digest;
import jbuild.cache.JobResult;
import jbuild.cache.ServerBackoff;
import jbuild.environment.Environment;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.plan.JobSpec;
import jbuild.shell.CommandTemplate;
import jbuild.track.InputTracker;
import org.jspecify.annotations.Nullable;

/** Has a cluster run a job's commands, on its declared inputs and those that it last read. */
record RemoteRun(
    JobSpec spec, InputTracker tracker, SharingPolicy sharing, Disk disk, Listener listener) {
  /**
   * Runs the commands on the cluster. It starts with no environment, so it exports the shell's own
   * PATH.
   */
  private static final String SCRIPT =
      "export PATH; cd \"./$1\"; shift; for command do sh -ec -- \"$command\"; done";

  /**
   * Runs the job on the cluster. Returns how its outputs came to be in place, or null if it must
   * run here.
   */
  Event.@Nullable Status tryOn(ServerBackoff<Cluster> cluster, ResultInstaller installer)
      throws InterruptedException {
    Set<String> inputs = inputs();
    List<String> outputs =
        Stream.concat(spec.job().outputs().stream(), Stream.ofNullable(spec.depfile()))
            .distinct()
            .toList();
    String folder = spec.folder();
    if (Stream.of(inputs, outputs, List.of(folder))
        .flatMap(Collection::stream)
        .anyMatch(name -> name.startsWith("/") || (name + "/").startsWith("../"))) {
      return null;
    }
    AtomicBoolean reused = new AtomicBoolean();
    boolean served =
        cluster.attempt(
            opened -> {
              Cluster.RemoteAction remoteAction = remoteAction(inputs, outputs);
              Cluster.Outcome outcome =
                  tracker
                      .worker()
                      .withoutSlot(() -> Optional.ofNullable(opened.run(remoteAction)))
                      .orElse(null);
              if (outcome == null
                  || !outcome.result().items().stream()
                      .map(JobResult.Item::name)
                      .collect(Collectors.toSet())
                      .containsAll(
                          outputs.stream().filter(name -> !Names.isFolder(name)).toList())) {
                listener.on(
                    new Event.Detail(
                        spec.job().target()
                            + " has failed on the cluster, perhaps for want of an input, and runs here."));
                return false;
              }
              reused.set(outcome.reused());
              return installer.install(outcome.result(), opened, spec.depfile());
            });
    return !served ? null : reused.get() ? Event.Status.RESTORED : Event.Status.RAN;
  }

  /**
   * Returns the files to send. Those with absolute names, such as compilers and their headers, are
   * expected on the cluster's machines.
   */
  private Set<String> inputs() {
    Set<String> names = new TreeSet<>(spec.inputs().keySet());
    names.addAll(tracker.lastLearnt());
    names.addAll(tracker.worker().onEngineThread(spec.after()));
    names.removeIf(
        name -> name.startsWith("/") || spec.job().writes(name) || !disk.stamp(name).isFile());
    return names;
  }

  private Cluster.RemoteAction remoteAction(Set<String> inputs, List<String> outputs)
      throws IOException {
    List<JobResult.Item> items = new ArrayList<>();
    Map<Digest, Path> files = new HashMap<>();
    for (String name : inputs) {
      Path path = disk.names().path(name);
      Digest content = Digest.of(path);
      files.put(content, path);
      items.add(JobResult.Item.file(name, content, disk.stamp(name).executable()));
    }
    List<String> folders =
        Stream.concat(Stream.of(spec.folder()), outputs.stream().filter(Names::isFolder))
            .map(name -> CommandTemplate.quote("./" + name))
            .toList();
    List<String> words =
        new ArrayList<>(
            List.of(
                "/bin/sh",
                "-ec",
                "mkdir -p " + String.join(" ", folders) + "; " + SCRIPT,
                "sh",
                spec.folder()));
    spec.commands().forEach(command -> words.add(command.text()));
    Rule rule = spec.job().rule();
    SortedMap<String, String> environment = new TreeMap<>();
    rule.get(RuleSetting.TRACKED_ENV)
        .forEach(name -> environment.compute(name, (same, none) -> Environment.get(name)));
    environment.putAll(spec.env());
    boolean reuse = rule.get(RuleSetting.CACHE) && sharing.mayReuse(tracker.worker().previous());
    return new Cluster.RemoteAction(
        words,
        environment,
        items,
        files,
        outputs,
        rule.find(RuleSetting.TIMEOUT),
        reuse,
        rule.get(RuleSetting.CACHE));
  }
}
