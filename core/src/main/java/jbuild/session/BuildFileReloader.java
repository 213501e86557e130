package jbuild.session;

import jbuild.buildjava.bytecode.PurityCheck;
import jbuild.jobs.Project;
import jbuild.jobs.Workshop;
import org.jspecify.annotations.Nullable;

/** Holds the newest good reading of the build files, and knows when they must be read again. */
final class BuildFileReloader implements AutoCloseable {
  private final ProjectLocation location;
  private final Request request;
  private final Workshop workshop;
  private final Runnable edited;
  private BuildFileInputs buildFileInputs;
  private @Nullable BuildFiles reading;
  private @Nullable Project project;
  private boolean stale = true;

  /** The plan rests on the sources as well, so if it has failed any change is worth another try. */
  private boolean planFailed;

  /**
   * One that has read nothing yet.
   *
   * @param edited is told when a reading, good or not, is of other files than the one before
   */
  BuildFileReloader(ProjectLocation location, Request request, Workshop workshop, Runnable edited) {
    this.location = location;
    this.request = request;
    this.workshop = workshop;
    this.edited = edited;
    this.buildFileInputs = new BuildFileInputs(workshop.disk());
  }

  /** Null before the first reading, and from a failed one between rounds until the next. */
  @Nullable Project project() {
    return project;
  }

  BuildFileInputs buildFileInputs() {
    return buildFileInputs;
  }

  /** Whether another process that read the same files would be sure to get the same rules. */
  boolean isRepeatable() {
    return reading != null
        && (reading.program() == null || PurityCheck.holdsFor(reading.program()));
  }

  boolean isStale() {
    return stale || (project != null && project.plan().broken());
  }

  void markStale() {
    stale = true;
  }

  /** Takes note that a name may have changed, and returns whether the reading rested on it. */
  boolean changed(String name) {
    boolean premise = buildFileInputs.brokenBy(name);
    stale |= premise || planFailed;
    return premise;
  }

  /** Between rounds: reads the build files. If that fails, there is no project. */
  Project readAfresh() {
    project = null;
    return read();
  }

  /** Reads the build files. If that fails, the project stays as it was. */
  Project read() {
    stale = false;
    BuildFileInputs former = buildFileInputs;
    buildFileInputs = new BuildFileInputs(workshop.disk());
    BuildFiles next;
    try {
      next = BuildFiles.of(location, request, buildFileInputs, !workshop.dryRun());
    } finally {
      if (!buildFileInputs.sameAs(former)) {
        edited.run();
      }
    }
    BuildFiles unused = next;
    try {
      planFailed = true;
      Project planned =
          new Project(
              workshop, next.definition(), next.variables(), next.manifest(), next.prunable());
      planFailed = false;
      if (project != null) {
        project.handOverTo(planned);
      }
      project = planned;
      unused = reading;
      reading = next;
      workshop.sharing().configure(request.sharing().over(next.definition().sharing()));
      workshop.engine().invalidateAll();
      return planned;
    } finally {
      if (unused != null) {
        unused.close();
      }
    }
  }

  @Override
  public void close() {
    if (reading != null) {
      reading.close();
    }
  }
}
