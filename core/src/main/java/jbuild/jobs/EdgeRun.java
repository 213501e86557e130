package jbuild.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.exec.Exits;
import jbuild.exec.Gathered;
import jbuild.exec.Launch;
import jbuild.exec.ShellCommand;
import jbuild.files.Names;
import jbuild.graph.Abandoned;
import jbuild.graph.Failure;
import jbuild.graph.Strand;
import jbuild.graph.Trace;
import jbuild.graph.Work;
import jbuild.keys.Keys;
import jbuild.ninja.BuildEdge;
import jbuild.ninja.Dyndep;
import jbuild.text.Causes;
import org.jspecify.annotations.Nullable;

/** A Ninja edge on its thread. Its old outputs stay in place, and it need not make new ones. */
final class EdgeRun {
  private static final Pattern SOURCE_ECHO =
      Pattern.compile("(?i)\\S+\\.(c|cc|cpp|cxx|c\\+\\+)\\R?");

  private final Project project;
  private final Workshop workshop;
  private final Names names;
  private final Order order;
  private final BuildEdge edge;
  private final Strand strand;
  private final Transcript transcript;
  private final List<String> outputs;

  /** A source that the command has removed, so that another run would be pointless. */
  private @Nullable String removedSource;

  EdgeRun(
      Project project,
      Order order,
      BuildEdge edge,
      Dyndep added,
      Strand strand,
      Transcript transcript) {
    this.project = project;
    this.workshop = project.workshop();
    this.names = workshop.names();
    this.order = order;
    this.edge = edge;
    this.strand = strand;
    this.transcript = transcript;
    this.outputs = Stream.concat(order.job().outputs().stream(), added.outputs().stream()).toList();
  }

  Work.Outcome perform() {
    for (int catchUps = 0; ; catchUps++) {
      InputCheck inputCheck = new InputCheck(project, order, strand);
      List<String> found = new ArrayList<>();
      Failure failure = tryOnce(inputCheck, found);
      if (strand.cancelled()) {
        throw new Abandoned();
      }
      List<String> formerly = failure == null ? List.of() : inputCheck.lastLearnt();
      inputCheck.learn(found, formerly);
      List<String> generated =
          strand.onGraph(
              () ->
                  found.stream()
                      .filter(
                          name ->
                              !outputs.contains(name)
                                  && !project.latest().plan().makers(name).isEmpty())
                      .toList());
      strand.need(generated.stream().map(Keys::remade).toList());
      if (!inputCheck.readStaleOutput() || catchUps == Tries.MOST_CATCH_UPS) {
        return conclude(inputCheck, failure);
      }
      transcript.clear();
    }
  }

  private @Nullable Failure tryOnce(InputCheck inputCheck, List<String> found) {
    EdgeOutputs files = new EdgeOutputs(project, order, edge, outputs);
    Failure failure = null;
    boolean succeeded = false;
    try {
      workshop.unrest().beforeRun(Keys.job(order.job()), strand);
      files.prepare();
      inputCheck.begin();
      int exit = runCommand(found);
      found.addAll(readDepfile(inputCheck, exit == 0));
      if (edge.has("deps")) {
        files.deleteScratchFile("depfile");
      }
      if (exit != 0) {
        throw new Failure(
            Exits.describe(
                exit, order.commands().get(0), "Give its rule rspfile and rspfile_content."));
      }
      files.deleteScratchFile("rspfile");
      succeeded = true;
    } catch (Failure e) {
      failure = e;
    } catch (IOException e) {
      failure = new Failure(Causes.of(e));
    } catch (InterruptedException | TimeoutException e) {
      throw new Abandoned();
    } finally {
      Failure unsettled = collect(files, inputCheck, succeeded);
      failure = failure == null ? unsettled : failure;
    }
    return failure;
  }

  private @Nullable Failure collect(EdgeOutputs files, InputCheck inputCheck, boolean succeeded) {
    LostSources sources =
        new LostSources(project, order.job(), strand, inputCheck.stamps(), null, succeeded);
    sources.report();
    removedSource = sources.removedByCommand();
    try {
      files.collect(sources, strand);
      return null;
    } catch (IOException e) {
      return new Failure(Causes.of(e));
    }
  }

  private int runCommand(List<String> found)
      throws IOException, InterruptedException, TimeoutException {
    ShellCommand command = order.commands().get(0);
    transcript.ran(command.text());
    Launch launch = new Launch(names.root(), names.root());
    if (!edge.text("deps").equals("msvc")) {
      return (transcript.ownsTerminal()
              ? launch.inheritStreams()
              : launch.output(transcript.output(), transcript.output()))
          .run(command);
    }
    Gathered printed = new Gathered();
    int exit = launch.output(printed, printed).run(command);
    String prefix =
        edge.has("msvc_deps_prefix") ? edge.text("msvc_deps_prefix") : "Note: including file: ";
    for (String line : printed.toString().split("(?<=\n)", -1)) {
      if (line.startsWith(prefix)) {
        found.add(workshop.disk().resolve(line.substring(prefix.length()).strip()));
      } else if (!(found.isEmpty() && SOURCE_ECHO.matcher(line).matches())) {
        transcript.stream().write(line.getBytes(UTF_8));
      }
    }
    return exit;
  }

  private List<String> readDepfile(InputCheck inputCheck, boolean succeeded) {
    String depfile = order.surroundings().depfile();
    return depfile == null || !Files.exists(names.path(depfile))
        ? List.of()
        : inputCheck.listedInDepfile(succeeded);
  }

  private Work.Outcome conclude(InputCheck inputCheck, @Nullable Failure failure) {
    Trace last = strand.previous();
    String disturbed = inputCheck.disturbed(last == null ? 0 : last.value());
    // CMake and Meson rewrite their own caches, which are among their inputs.
    if (disturbed != null
        && edge.has("generator")
        && !disturbed.startsWith("/")
        && !disturbed.startsWith("../")) {
      disturbed = null;
    }
    workshop.unrest().note(Keys.job(order.job()), removedSource == null ? disturbed : null);
    if (failure != null) {
      throw failure;
    }
    String depfile = order.surroundings().depfile();
    List<String> expected =
        depfile == null || edge.has("deps")
            ? outputs
            : Stream.concat(outputs.stream(), Stream.of(depfile)).toList();
    if (expected.stream().anyMatch(name -> !workshop.disk().stamp(name).present())) {
      strand.need(List.of(Keys.ALWAYS));
    }
    return new Work.Outcome(JobComputation.unknown(), disturbed != null);
  }
}
