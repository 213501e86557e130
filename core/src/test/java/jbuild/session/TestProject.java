package jbuild.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.DiskObserver;
import jbuild.files.Stamp;
import jbuild.load.ProjectLocation;
import jbuild.model.SharingSettings;
import org.awaitility.Awaitility;

/** A real folder, built in this process. */
public final class TestProject {
  /** What one build reported. */
  public record Result(RoundResult roundResult, List<Event> events) {
    private <T> Stream<T> all(Class<T> type) {
      return events.stream().filter(type::isInstance).map(type::cast);
    }

    private List<String> targets(Event.Status status) {
      return all(Event.JobFinished.class)
          .filter(job -> job.status() == status)
          .map(job -> job.job().target())
          .toList();
    }

    /** The jobs that ran. The build must have succeeded. */
    public List<String> ran() {
      assertThat(roundResult).as("%s", events).isEqualTo(RoundResult.BUILT);
      return succeeded();
    }

    public List<String> succeeded() {
      return targets(Event.Status.RAN);
    }

    public List<String> restored() {
      return targets(Event.Status.RESTORED);
    }

    public List<String> failed() {
      return targets(Event.Status.FAILED);
    }

    public List<String> wouldRun() {
      return all(Event.WouldRun.class).map(job -> job.job().target()).toList();
    }

    public List<String> warnings() {
      return all(Event.Warning.class).map(Event.Warning::text).toList();
    }

    public String output() {
      return all(Event.JobFinished.class)
          .map(Event.JobFinished::output)
          .collect(Collectors.joining());
    }

    /** Every error's text. The build must have ended so. */
    public String errors(RoundResult expected) {
      assertThat(roundResult).as("%s", events).isEqualTo(expected);
      return Stream.concat(
              all(Event.JobFinished.class).map(Event.JobFinished::error),
              all(Event.BuildError.class).map(Event.BuildError::text))
          .collect(Collectors.joining("\n"))
          .strip();
    }
  }

  private final Path root;

  public TestProject(Path root) {
    this.root = root;
  }

  public Path path(String name) {
    return root.resolve(name);
  }

  public TestProject rules(String toml) {
    return write("jbuild.toml", toml);
  }

  public TestProject write(String name, String text) {
    return io(
        () -> {
          Files.createDirectories(path(name).getParent());
          Files.writeString(path(name), text);
        });
  }

  public TestProject script(String name, String text) {
    write(name, "#!/bin/sh\n" + text + "\n");
    assertThat(path(name).toFile().setExecutable(true)).isTrue();
    return this;
  }

  public TestProject edit(String name, String old, String replacement) {
    assertThat(read(name)).contains(old);
    return write(name, read(name).replace(old, replacement));
  }

  public TestProject delete(String name) {
    return io(
        () -> {
          try (Stream<Path> all = Files.walk(path(name))) {
            all.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
          }
        });
  }

  /** Runs a script in the project, as its user would, and returns what that printed. */
  public String shell(String script) {
    try {
      Process shell =
          new ProcessBuilder("sh", "-ec", script)
              .directory(root.toFile())
              .redirectErrorStream(true)
              .start();
      String printed = new String(shell.getInputStream().readAllBytes(), UTF_8);
      assertThat(shell.onExit().join().exitValue()).as("%s: %s", script, printed).isZero();
      return printed;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until no change so far can be taken for one that is made while a job runs. */
  public TestProject settled() {
    long changed = Stamp.now();
    Awaitility.await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(5))
        .until(() -> Stamp.now() > changed + Stamp.TICK);
    return this;
  }

  public String read(String name) {
    try {
      return new String(Files.readAllBytes(path(name)), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The files below a folder with their texts, less jbuild's own. */
  public Map<String, String> files(String folder) {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> all =
        Files.exists(path(folder)) ? Files.walk(path(folder)) : Stream.empty()) {
      all.filter(Files::isRegularFile)
          .map(path -> root.relativize(path).toString())
          .filter(name -> !name.startsWith(".jbuild/") || folder.startsWith(".jbuild"))
          .forEach(name -> files.put(name, read(name)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }

  /** Words are targets, name=value, -k, -n, -B, -j1, -fFILE, -cCACHE, and after "--" arguments. */
  public Request request(String... words) {
    List<String> all = List.of(words);
    int end = all.contains("--") ? all.indexOf("--") : all.size();
    List<String> targets = new ArrayList<>();
    Map<String, String> variables = new HashMap<>();
    Set<Request.Option> options = new HashSet<>();
    String file = null;
    int jobs = 2;
    String cache = null;
    for (String word : all.subList(0, end)) {
      switch (word.replaceFirst("^(-.).*", "$1")) {
        case "-k" -> options.add(Request.Option.KEEP_GOING);
        case "-n" -> options.add(Request.Option.DRY_RUN);
        case "-B" -> options.add(Request.Option.REBUILD);
        case "-w" -> options.add(Request.Option.WATCH);
        case "-j" -> jobs = Integer.parseInt(word.substring(2));
        case "-c" -> cache = word.substring(2);
        case "-f" -> file = word.substring(2);
        default -> {
          String[] pair = word.split("=", 2);
          if (pair.length == 2) {
            variables.put(pair[0], pair[1]);
          } else {
            targets.add(word);
          }
        }
      }
    }
    return new Request(
        root,
        file,
        targets,
        variables,
        all.subList(Math.min(end + 1, all.size()), all.size()),
        jobs,
        new SharingSettings(cache, null, null, null, null, null, Map.of(), Map.of()),
        options);
  }

  public Result build(String... words) {
    return run(Session::build, words);
  }

  public Result clean(String... words) {
    return run(Session::clean, words);
  }

  private Result run(Function<Session, RoundResult> action, String... words) {
    List<Event> events = new ArrayList<>();
    try (Session session = open(events, words)) {
      return new Result(action.apply(session), events);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Session open(List<Event> events, String... words) throws IOException {
    return open(events::add, words);
  }

  Session open(Listener listener, String... words) throws IOException {
    return open(listener, DiskObserver.NONE, words);
  }

  Session open(Listener listener, DiskObserver observer, String... words) throws IOException {
    Request request = request(words);
    return new Session(
        ProjectLocation.of(request.folder(), request.file()), request, listener, observer);
  }

  private interface Io {
    void run() throws IOException;
  }

  private TestProject io(Io action) {
    try {
      action.run();
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
