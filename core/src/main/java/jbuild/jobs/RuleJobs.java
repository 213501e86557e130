package jbuild.jobs;

import java.util.List;
import jbuild.errors.Place;
import jbuild.graph.Computation;
import jbuild.graph.Key;
import jbuild.plan.Job;

/** The jobs of jbuild.toml and Build.java. */
record RuleJobs(Project project) implements JobSource {
  @Override
  public Computation computation(Job job) {
    return new RuleJobComputation(project, job);
  }

  @Override
  public Place placeOf(Job job) {
    return job.rule().place();
  }

  @Override
  public String description(Job job) {
    return "";
  }

  @Override
  public boolean isAlias(Job job) {
    return job.rule().action() == null;
  }

  @Override
  public boolean takesAsSource(String name) {
    return project.plan().resolver().takeAsSource(name);
  }

  @Override
  public List<Key> generators() {
    return List.of();
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return project.forecast().compileCommands();
  }
}
