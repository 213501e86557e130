package jbuild.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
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
import jbuild.ninja.BuildEdge;
import jbuild.ninja.Dyndep;
import jbuild.rules.Origin;
import jbuild.rules.Owned;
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
    try {
      workshop.unrest().beforeRun(Keys.job(order.job()), strand);
      prepare();
      inputCheck.begin();
      int exit = runCommand(found);
      found.addAll(readDepfile(inputCheck, exit == 0));
      if (exit != 0) {
        return new Failure(
            Exits.describe(
                exit, order.commands().get(0), "Give its rule rspfile and rspfile_content."));
      }
      if (edge.has("rspfile")) {
        Files.deleteIfExists(names.path(edge.path("rspfile")));
      }
      return null;
    } catch (Failure e) {
      return e;
    } catch (IOException e) {
      return new Failure(Causes.of(e));
    } catch (InterruptedException | TimeoutException e) {
      throw new Abandoned();
    } finally {
      enterOutputs();
    }
  }

  private void prepare() throws IOException, InterruptedException {
    Origin origin = order.job().shape().origin();
    String buildFolder = requireNonNull(project.edges()).manifest().buildFolder();
    Folders.create(workshop, names.of(buildFolder.isEmpty() ? "." : buildFolder), origin);
    for (String output : outputs) {
      workshop.ledger().set(output, new Owned(order.job().id(), roleOf(output), origin, false, 0));
      Folders.create(workshop, Names.folderOf(output), origin);
      if (edge.has("restat") || edge.has("dyndep")) {
        // A rewrite must be sure to change the time, since that is what its users go by.
        TimeUnit.NANOSECONDS.sleep(workshop.disk().stamp(output).untilSettled());
      }
    }
    for (String file : List.of(edge.path("depfile"), edge.path("rspfile"))) {
      Folders.create(workshop, Names.folderOf(names.of(file)), origin);
    }
    if (edge.has("rspfile")) {
      Files.writeString(names.path(edge.path("rspfile")), edge.text("rspfile_content"));
    }
  }

  /** What a generator makes, and what lies outside the build folder, is never removed. */
  private Owned.Role roleOf(String output) {
    if (edge.has("generator")
        || output.startsWith("/")
        || output.startsWith("../")
        || requireNonNull(project.edges()).manifest().files().contains(output)) {
      return Owned.Role.REWRITTEN;
    }
    return order.job().writes(output) ? Owned.Role.DECLARED : Owned.Role.ANNOUNCED;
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

  private List<String> readDepfile(InputCheck inputCheck, boolean succeeded) throws IOException {
    String depfile = order.surroundings().depfile();
    if (depfile == null || !Files.exists(names.path(depfile))) {
      return List.of();
    }
    List<String> listed = inputCheck.listedInDepfile(succeeded);
    if (edge.has("deps") && !outputs.contains(depfile)) {
      Files.delete(names.path(depfile));
    }
    return listed;
  }

  private void enterOutputs() {
    List<String> changed = new ArrayList<>(workshop.ledger().extras(order.job().id()));
    changed.stream()
        .filter(name -> !outputs.contains(name))
        .forEach(name -> workshop.ledger().set(name, null));
    for (String output : outputs) {
      long identity = workshop.disk().look(output).identity();
      workshop
          .ledger()
          .set(
              output,
              new Owned(
                  order.job().id(), roleOf(output), order.job().shape().origin(), true, identity));
    }
    changed.addAll(outputs);
    changed.removeAll(order.job().outputs());
    if (!changed.isEmpty()) {
      strand.onGraph(
          () -> {
            changed.forEach(project.latest()::refresh);
            return true;
          });
    }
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
    workshop.unrest().note(Keys.job(order.job()), disturbed);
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
