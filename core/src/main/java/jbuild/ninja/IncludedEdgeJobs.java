package jbuild.ninja;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.files.BuildFolder;
import jbuild.graph.Computation;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.model.BuildDefinition;
import jbuild.plan.Job;
import jbuild.plan.Plan;
import jbuild.run.CompileCommand;
import jbuild.run.JobSource;

/**
 * The jobs of a project that includes Ninja files: it sends each key to the build file that has it.
 */
public record IncludedEdgeJobs(
    JobSource rules, List<EdgeJobs> ninjaFiles, BuildDefinition definition, Plan plan)
    implements JobSource {
  @Override
  public Computation computation(Key key) {
    Job job = key.kind() == Keys.JOB ? plan.job(key.name()) : null;
    for (EdgeJobs edges : ninjaFiles) {
      if (job == null ? edges.has(key) : job.buildFolder() == edges.folder()) {
        String conflict = job == null || job.isAlias() ? null : plan.conflict(job);
        return conflict == null
            ? edges.computation(key)
            : reason -> {
              throw new BadRequest(conflict);
            };
      }
    }
    return Keys.isJob(key) || key.kind() == Keys.ORACLE || key.kind() == Keys.JOB_LIST
        ? rules.computation(key)
        : GONE;
  }

  @Override
  public List<Key> targets(List<String> words, String start, boolean everyRule) {
    BuildFolder here = definition.folderAround(start);
    for (EdgeJobs edges : ninjaFiles) {
      if (edges.folder() == here) {
        return edges.targets(words, start, everyRule);
      }
    }
    List<Key> keys = new ArrayList<>(rules.targets(words, start, everyRule));
    Set<BuildFolder> byDefault =
        words.isEmpty() ? definition.defaultFolders(here, everyRule) : Set.of();
    ninjaFiles.stream()
        .filter(edges -> byDefault.contains(edges.folder()))
        .forEach(edges -> keys.addAll(edges.targets(List.of(), start, everyRule)));
    return keys;
  }

  @Override
  public void changed(String name) {
    ninjaFiles.forEach(edges -> edges.changed(name));
  }

  @Override
  public void roundEnded() {
    ninjaFiles.forEach(EdgeJobs::roundEnded);
  }

  @Override
  public List<Key> generators() {
    return ninjaFiles.stream().flatMap(edges -> edges.generators().stream()).toList();
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return Stream.concat(Stream.of(rules), ninjaFiles.stream())
        .flatMap(jobs -> jobs.compileCommands().stream())
        .toList();
  }
}
