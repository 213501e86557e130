package jbuild.ninja.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.files.BuildFolder;
import jbuild.files.Names;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import org.jspecify.annotations.Nullable;

/** All that a Ninja file and its includes declare. It does not change once it has been read. */
public final class Manifest {
  /** The pool whose one job at a time gets the terminal. */
  public static final String CONSOLE = "console";

  final List<BuildEdge> edges = new ArrayList<>();
  final Map<String, BuildEdge> makers = new HashMap<>();
  final Map<String, List<BuildEdge>> edgesByRule = new LinkedHashMap<>();

  /** If it comes from a snapshot, this takes the place of {@link #edges} and {@link #makers}. */
  @Nullable SavedManifest saved;

  final Map<String, Integer> pools = new HashMap<>(Map.of(CONSOLE, 1));
  final List<String> defaults = new ArrayList<>();
  final SortedMap<String, String> descriptions = new TreeMap<>();
  final Set<String> files = new LinkedHashSet<>();
  private @Nullable Set<String> used;
  String buildFolder = "";
  private final Names names;
  private final BuildFolder folder;

  Manifest(Names names, BuildFolder folder) {
    this.names = names;
    this.folder = folder;
  }

  /**
   * Reads a file.
   *
   * @param folder where its paths count from, and its commands run
   * @param read gives the text under a name
   * @throws BadRequest at the first mistake
   */
  public static Manifest read(
      String file, Names names, BuildFolder folder, UnaryOperator<String> read) {
    return new NinjaParser(new Manifest(names, folder), read).parse(file);
  }

  /**
   * Takes a file from a snapshot, or returns null unless that has it, and all that it includes, as
   * they are now.
   *
   * @param contents gives a hash of the content under a name
   */
  public static @Nullable Manifest restore(
      String file,
      Names names,
      BuildFolder folder,
      Snapshot snapshot,
      ToLongFunction<String> contents) {
    Manifest manifest = new Manifest(names, folder);
    return SavedManifest.restore(manifest, file, snapshot, contents) ? manifest : null;
  }

  /**
   * Writes it into a snapshot.
   *
   * @param contents gives a hash of the content that each of its files had
   */
  public void save(SnapshotWriter out, ToLongFunction<String> contents) {
    SavedManifest.save(this, out, contents);
  }

  /** Its edges by the names of their rules. */
  public Map<String, List<BuildEdge>> edgesByRule() {
    return edgesByRule;
  }

  /** Where its paths count from, and its commands run. */
  public BuildFolder folder() {
    return folder;
  }

  /** The name of a path as the Ninja file writes it. */
  public String nameOf(String path) {
    return names.of(folder.path(path));
  }

  /** Its edges, in order. */
  public List<BuildEdge> edges() {
    return saved == null ? edges : saved.edges();
  }

  /** The edge that has a name among its outputs. */
  public @Nullable BuildEdge maker(String name) {
    return saved == null ? makers.get(name) : saved.maker(name);
  }

  /** The names of the Ninja file and of those that it includes, the top one first. */
  public Set<String> files() {
    return files;
  }

  /**
   * The rules of the top file and of those that it includes, each with its description as it is
   * written.
   */
  public SortedMap<String, String> descriptions() {
    return descriptions;
  }

  /** The path of a name, as the Ninja file would write it. */
  public String pathOf(String name) {
    return names.from(folder.name(), name);
  }

  /** The folder that has Ninja's logs. */
  public String logFolder() {
    return nameOf(buildFolder.isEmpty() ? "." : buildFolder);
  }

  /** The value of {@code builddir}, which may be empty. */
  public String buildFolder() {
    return buildFolder;
  }

  /** How many jobs of a pool may run at once; 0 for any number. */
  public int depth(String pool) {
    return pools.getOrDefault(pool, 0);
  }

  /** Whether some edge has the name among its inputs. */
  public boolean uses(String name) {
    if (saved != null) {
      return saved.uses(name);
    } else if (used == null) {
      Set<String> all = new HashSet<>();
      for (BuildEdge edge : edges) {
        all.addAll(edge.files().inputs());
        all.addAll(edge.files().orderOnly());
      }
      used = all;
    }
    return used.contains(name);
  }

  /** What is built when no target is named: the defaults, or else the outputs that nothing uses. */
  public List<String> defaults() {
    if (!defaults.isEmpty()) {
      return defaults;
    }
    List<String> roots =
        edges().stream()
            .flatMap(edge -> edge.files().outputs().stream())
            .filter(name -> !uses(name))
            .toList();
    // If everything is used there is a cycle, which building will report.
    return roots.isEmpty() ? edges().stream().map(BuildEdge::id).toList() : roots;
  }

  /** Returns some targets together with the validations of all the edges that they need. */
  public Set<String> withValidations(List<String> targets) {
    Set<String> all = new LinkedHashSet<>(targets);
    if (edges().stream().anyMatch(edge -> !edge.files().validations().isEmpty())) {
      Set<BuildEdge> seen = new HashSet<>();
      Deque<String> todo = new ArrayDeque<>(targets);
      for (String name = todo.poll(); name != null; name = todo.poll()) {
        BuildEdge edge = maker(name);
        if (edge != null && seen.add(edge)) {
          all.addAll(edge.files().validations());
          Stream.of(edge.files().inputs(), edge.files().orderOnly(), edge.files().validations())
              .forEach(todo::addAll);
        }
      }
    }
    return all;
  }
}
