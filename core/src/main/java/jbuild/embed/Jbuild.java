package jbuild.embed;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import jbuild.api.BuildFile;
import jbuild.errors.BadRequest;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.DiskObserver;
import jbuild.load.ProjectLocation;
import jbuild.model.SharingSettings;
import jbuild.session.Request;
import jbuild.session.RoundResult;
import jbuild.session.Session;

/**
 * Builds a project with rules from this process. It uses the project's {@code .jbuild/} as the
 * program does, and reads no build file.
 *
 * <pre>{@code
 * Jbuild.Result result = Jbuild.in(folder).var("mode", "release").build(new Build(), "app");
 * }</pre>
 */
public final class Jbuild {
  private final Path folder;
  private final Map<String, String> variables = new LinkedHashMap<>();
  private List<String> args = List.of();
  private int jobs = Runtime.getRuntime().availableProcessors();
  private boolean keepGoing;
  private Consumer<String> log = System.out::println;

  private Jbuild(Path folder) {
    this.folder = folder;
  }

  /** Prepares builds of the project in a folder. */
  public static Jbuild in(Path folder) {
    return new Jbuild(folder);
  }

  /** Sets a variable, as {@code name=value} does. */
  public Jbuild var(String name, String value) {
    variables.put(name, value);
    return this;
  }

  /** Sets what follows {@code --}. */
  public Jbuild args(String... words) {
    args = List.of(words);
    return this;
  }

  /** Sets how many jobs run at once. The default is the number of processors. */
  public Jbuild jobs(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("jobs must be 1 or more, but is " + count);
    }
    jobs = count;
    return this;
  }

  /** Says whether, after a failure, all that does not need it is built. */
  public Jbuild keepGoing(boolean goOn) {
    keepGoing = goOn;
    return this;
  }

  /** Says where jobs' output, warnings and errors go. The default is standard output. */
  public Jbuild log(Consumer<String> messages) {
    log = messages;
    return this;
  }

  /**
   * How a build ended.
   *
   * @param exitCode what the program would exit with
   * @param ran the jobs that ran and succeeded, each by its first output or its task's name
   * @param errors the messages of all that failed
   */
  public record Result(int exitCode, List<String> ran, List<String> errors) {
    /** Whether the targets were built. */
    public boolean ok() {
      return exitCode == 0;
    }
  }

  /**
   * Builds the targets, or else the default ones. An interrupt stops it.
   *
   * @throws UncheckedIOException if the project's state cannot be opened
   */
  public Result build(BuildFile rules, String... targets) {
    Set<Request.Option> options = keepGoing ? Set.of(Request.Option.KEEP_GOING) : Set.of();
    Request request =
        new Request(
            folder,
            null,
            List.of(targets),
            Map.copyOf(variables),
            args,
            jobs,
            SharingSettings.NONE,
            options);
    Report report = new Report();
    RoundResult roundResult;
    try (Session session =
        new Session(ProjectLocation.of(folder, rules), request, report, DiskObserver.NONE)) {
      roundResult = session.build();
      roundResult = roundResult == RoundResult.BUILT ? session.awaitServices() : roundResult;
    } catch (BadRequest e) {
      report.on(new Event.BuildError(requireNonNull(e.getMessage())));
      roundResult = RoundResult.BAD_REQUEST;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Result(roundResult.exitCode(), List.copyOf(report.ran), List.copyOf(report.errors));
  }

  private final class Report implements Listener {
    final List<String> ran = new ArrayList<>();
    final List<String> errors = new ArrayList<>();

    @Override
    public void on(Event event) {
      if (event instanceof Event.JobFinished job) {
        if (!job.output().isEmpty()) {
          log.accept(job.output().stripTrailing());
        }
        if (job.status().succeeded()) {
          ran.add(job.job().target());
        } else if (job.status() == Event.Status.FAILED) {
          on(new Event.BuildError(job.job().target() + ": " + job.error()));
        }
      } else if (event instanceof Event.BuildError trouble) {
        errors.add(trouble.text());
        log.accept("error: " + trouble.text());
      } else if (event instanceof Event.Warning warning) {
        log.accept("warning: " + warning.text());
      }
    }
  }
}
