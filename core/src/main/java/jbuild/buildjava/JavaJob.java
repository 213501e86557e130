package jbuild.buildjava;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.action.JobContext;
import jbuild.errors.Failure;
import jbuild.files.AtomicFile;
import jbuild.variables.Variables;

/** Implements the API's {@link jbuild.api.Job}, which an action in Java is given. */
final class JavaJob extends JavaContext implements jbuild.api.Job {
  private final JobContext jobContext;
  private final Set<String> announced = ConcurrentHashMap.newKeySet();

  JavaJob(UserCode code, JobContext jobContext) {
    super(code, jobContext);
    this.jobContext = jobContext;
  }

  JobContext jobContext() {
    return jobContext;
  }

  @Override
  boolean isOwn(String name) {
    return super.isOwn(name) || announced.contains(name) || jobContext.isOutput(name);
  }

  @Override
  void willWrite(String name) throws IOException {
    if (isOutput(name)) {
      announce(name);
    }
    super.willWrite(name);
  }

  private boolean isOutput(String name) {
    return !jobContext.job().isTask() && !isTemporary(name);
  }

  private void announce(String name) throws IOException {
    try {
      jobContext.announce(name);
    } catch (Failure e) {
      throw new ApiError(String.valueOf(e.getMessage()));
    }
    announced.add(name);
  }

  @Override
  public Path in() {
    ApiError.check(
        !jobContext.sources().isEmpty(),
        jobContext.job().ruleTitle() + " has no input: in() is the first file of its from");
    return jobContext.names().path(jobContext.sources().get(0).name());
  }

  @Override
  public List<Path> inputs() {
    return paths(jobContext.sources().stream().map(JobContext.Source::name).toList());
  }

  @Override
  public Path out() {
    ApiError.check(
        !jobContext.job().isTask(),
        jobContext.job().ruleTitle() + " has no output: only a rule has");
    return outputs().get(0);
  }

  @Override
  public List<Path> outputs() {
    return paths(jobContext.job().outputs());
  }

  @Override
  public String match(int wildcard) {
    List<String> values = jobContext.job().matches();
    ApiError.check(
        wildcard >= 1 && wildcard <= values.size(),
        "there is no match(%d): %s has %d wildcards, counted from 1"
            .formatted(wildcard, jobContext.job().ruleTitle(), values.size()));
    return values.get(wildcard - 1);
  }

  @Override
  public List<String> args() {
    return requireNonNull(jobContext.variable(Variables.ARGS));
  }

  @Override
  public void write(Object path, String text) {
    write(path, text.getBytes(UTF_8));
  }

  @Override
  public void write(Object path, byte[] bytes) {
    String name = name(path);
    Path file = jobContext.names().path(name);
    try {
      if (isOutput(name)) {
        announce(name);
      }
      boolean there = Files.isRegularFile(file, NOFOLLOW_LINKS);
      if (AtomicFile.holds(file, bytes)) {
        jobContext.keep(name);
        return;
      }
      Set<PosixFilePermission> mode =
          there && !isOutput(name) && File.separatorChar == '/'
              ? Files.getPosixFilePermissions(file)
              : null;
      jobContext.replace(
          name,
          fresh -> {
            Files.write(fresh, bytes);
            if (mode != null) {
              Files.setPosixFilePermissions(fresh, mode);
            }
          });
    } catch (IOException e) {
      throw new ApiError(e);
    }
  }

  @Override
  public void copy(Object source, Object path) {
    String from = name(source);
    String name = name(path);
    needUnlessOwn(from);
    try {
      if (isOutput(name)) {
        announce(name);
      }
      jobContext.replace(name, fresh -> Files.copy(jobContext.names().path(from), fresh));
    } catch (IOException e) {
      throw new ApiError(e);
    }
  }

  @Override
  public void warn(String message) {
    jobContext.warn(message);
  }

  @Override
  public void produces(Object... paths) {
    ApiError.check(
        !jobContext.job().isTask(),
        jobContext.job().ruleTitle() + " cannot have outputs: only a rule has");
    try {
      for (Object path : ApiArguments.flatten(paths)) {
        announce(name(path));
      }
    } catch (IOException e) {
      throw new ApiError(e);
    }
  }

  @Override
  public void depfile(Object path) {
    String name = name(path);
    try {
      jobContext.learnFrom(name, isOutput(name));
    } catch (Failure e) {
      throw new ApiError(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public List<Path> changed(Object... files) {
    return paths(located(() -> jobContext.changed(entries(files))));
  }
}
