package jbuild.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.jvm.HeapLimits;
import jbuild.keys.Keys;
import jbuild.ninja.NinjaLog;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.ninja.syntax.Manifest;
import jbuild.plan.Job;
import jbuild.text.Decoder;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * A Ninja file's edges, as keys. For the engine's thread.
 *
 * <p>A file's key stands for its content. But a stamp file has the same content each time, so the
 * user of a generated file also depends on a second key, which changes when Ninja would take the
 * file for new.
 */
public final class EdgeJobs implements JobSource {
  private record Loaded(long content, Map<String, Dyndep> entries) {}

  private final Project project;
  private final Manifest manifest;
  private final Disk disk;
  private final Map<String, Loaded> dyndeps = new HashMap<>();

  /** By the outputs that dyndep files name, the ids of their edges. */
  private final Map<String, String> announced = new HashMap<>();

  private final Map<List<String>, Set<String>> targets = new HashMap<>();

  private @Nullable NinjaLog ninjaLog;

  EdgeJobs(Project project, Manifest manifest) {
    this.project = project;
    this.manifest = manifest;
    this.disk = project.workshop().disk();
  }

  Manifest manifest() {
    return manifest;
  }

  /** Ninja's own log, which is read when it is first needed. For any thread. */
  synchronized NinjaLog ninjaLog() {
    if (ninjaLog == null) {
      ninjaLog = NinjaLog.read(disk.names(), manifest.buildFolder());
    }
    return ninjaLog;
  }

  BuildEdge of(String id) {
    return requireNonNull(manifest.maker(id));
  }

  @Override
  public Computation computation(Job job) {
    BuildEdge edge = of(job.id());
    return edge.isPhony() ? reason -> alias(edge) : new EdgeComputation(project, this, job, edge);
  }

  @Override
  public Place placeOf(Job job) {
    return of(job.id()).place();
  }

  @Override
  public String description(Job job) {
    return of(job.id()).text("description");
  }

  @Override
  public boolean isAlias(Job job) {
    return of(job.id()).isPhony();
  }

  @Override
  public boolean takesAsSource(String name) {
    return manifest.uses(name);
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return CompileCommand.of(manifest, disk.names());
  }

  @Override
  public List<Key> generators() {
    return manifest.files().stream()
        .map(manifest::maker)
        .filter(Objects::nonNull)
        .distinct()
        .map(edge -> Keys.job(edge.id()))
        .toList();
  }

  /**
   * The key for some targets, or for the default ones.
   *
   * @throws BadRequest if one is unknown
   */
  public Key targets(List<String> words, String start) {
    targets.computeIfAbsent(
        words,
        same ->
            manifest.withValidations(
                words.isEmpty()
                    ? manifest.defaults()
                    : words.stream().map(word -> target(word, start)).toList()));
    return new Key(Keys.TARGETS, String.join("\0", words));
  }

  /** A path with ^ after it stands for the first thing that is made of it. */
  private String target(String word, String start) {
    String path = word.endsWith("^") ? word.substring(0, word.length() - 1) : word;
    for (String name :
        List.of(
            disk.names().of(path.startsWith("/") ? path : Names.prefix(start) + path),
            disk.names().of(path))) {
      if (word.endsWith("^")) {
        Optional<BuildEdge> user =
            manifest.edges().stream()
                .filter(
                    edge ->
                        edge.files().inputs().stream()
                            .anyMatch(
                                input -> disk.names().path(input).equals(disk.names().path(name))))
                .findFirst();
        if (user.isPresent()) {
          return user.get().id();
        }
      } else if (manifest.maker(name) != null || manifest.uses(name)) {
        return name;
      }
    }
    String cure = Spelling.suggest(path, project.plan().outputs());
    throw new BadRequest(
        "the target \""
            + word
            + "\" is in no build statement."
            + (cure.isEmpty() ? " jbuild --list shows some that are." : cure));
  }

  Continuation gatherTargets(String id) {
    Set<String> names =
        targets.getOrDefault(id.isEmpty() ? List.of() : List.of(id.split("\0", -1)), Set.of());
    return new Continuation.Gather(names.stream().map(this::built).toList());
  }

  private Key built(String name) {
    BuildEdge maker = manifest.maker(name);
    return maker == null ? Keys.file(name) : Keys.job(maker.id());
  }

  /** The keys that the user of some files depends on. */
  List<Key> keysOf(List<String> names) {
    List<Key> keys = new ArrayList<>();
    for (String name : names) {
      if (manifest.maker(name) != null || announced.containsKey(name)) {
        keys.add(Keys.seen(name));
        keys.add(Keys.remade(name));
      } else {
        keys.add(Keys.file(name));
      }
    }
    return keys;
  }

  /**
   * An edge's order-only inputs have a key of their own, so that they can change without a rerun.
   */
  Continuation orderOnly(String id) {
    BuildEdge edge = manifest.maker(id);
    return Continuation.after(
        edge == null ? List.of() : edge.files().orderOnly().stream().map(this::built).toList(),
        () -> new Continuation.Done(0));
  }

  private Continuation alias(BuildEdge edge) {
    List<Key> members = keysOf(edge.files().inputs());
    if (!edge.files().orderOnly().isEmpty()) {
      members.add(Keys.before(edge.id()));
    }
    return new Continuation.Gather(members);
  }

  /** A value that changes when the users of a generated file must run, whatever its content. */
  Continuation remade(String name) {
    List<Job> makers = project.plan().makers(name);
    String id = makers.isEmpty() ? announced.get(name) : makers.get(0).id();
    if (id == null) {
      return new Continuation.Done(0);
    }
    return Continuation.need(
        List.of(Keys.job(id)),
        run -> {
          BuildEdge edge = of(id);
          Stamp stamp = disk.stamp(name);
          if (project.forecast().pretended.contains(id)) {
            return new Continuation.Done(RuleJobComputation.unknown());
          } else if (edge.isPhony()) {
            boolean forces =
                edge.files().inputs().isEmpty()
                    && edge.files().orderOnly().isEmpty()
                    && !stamp.present();
            return forces
                ? Continuation.need(
                    List.of(Keys.ALWAYS), round -> new Continuation.Done(round.get(0)))
                : new Continuation.Done(run.get(0));
          } else if (edge.has("deps") && stamp.isFile() && stamp.size() > 0) {
            return new Continuation.Done(0);
          }
          return new Continuation.Done(
              edge.has("restat") || dyndep(edge).restat() ? stamp.modified() : run.get(0));
        });
  }

  /** A hash of an edge's own entry in its dyndep file. */
  Continuation dyndepEntry(String id) {
    BuildEdge edge = manifest.maker(id);
    if (edge == null || !edge.has("dyndep")) {
      return new Continuation.Done(0);
    }
    return Continuation.need(
        List.of(Keys.seen(disk.names().of(edge.path("dyndep")))),
        content -> {
          Dyndep entry = dyndep(edge);
          return new Continuation.Done(
              new Hash()
                  .add(new TreeSet<>(entry.outputs()))
                  .add(new TreeSet<>(entry.inputs()))
                  .value());
        });
  }

  /** What an edge's dyndep file, which has been built, adds to it. */
  Dyndep dyndep(BuildEdge edge) {
    String file = edge.has("dyndep") ? disk.names().of(edge.path("dyndep")) : null;
    if (file == null || project.wouldRemake(file)) {
      return Dyndep.NOTHING;
    }
    Dyndep entry = load(file).get(edge.id());
    if (entry == null) {
      throw edge.place()
          .error("its dyndep file, " + file + ", does not mention " + edge.id() + ".");
    }
    return entry;
  }

  private Map<String, Dyndep> load(String file) {
    long content = disk.look(file).value();
    Loaded known = dyndeps.get(file);
    if (known != null && known.content == content) {
      return known.entries;
    }
    Map<String, Dyndep> entries =
        Dyndep.read(
            file,
            Decoder.read(disk.names().path(file), file, HeapLimits.TEXT),
            manifest,
            disk.names());
    if (known != null) {
      known.entries.forEach(
          (id, entry) -> entry.outputs().forEach(output -> announced.remove(output, id)));
    }
    entries.forEach((id, entry) -> entry.outputs().forEach(output -> announced.put(output, id)));
    dyndeps.put(file, new Loaded(content, entries));
    return entries;
  }

  /**
   * The jobs that dyndep files say make some inputs. If one is not known, the other files are read.
   */
  List<Key> announcersOf(List<String> inputs) {
    if (inputs.stream()
        .anyMatch(
            name ->
                manifest.maker(name) == null
                    && !announced.containsKey(name)
                    && !disk.stamp(name).present())) {
      for (String file :
          manifest.edges().stream()
              .filter(edge -> edge.has("dyndep"))
              .map(edge -> disk.names().of(edge.path("dyndep")))
              .distinct()
              .toList()) {
        try {
          load(file);
        } catch (BadRequest e) {
          // It is not built yet, or its own edges will report it.
        }
      }
    }
    return inputs.stream().map(announced::get).filter(Objects::nonNull).map(Keys::job).toList();
  }
}
