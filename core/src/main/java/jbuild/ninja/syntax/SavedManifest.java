package jbuild.ninja.syntax;

import static java.util.Objects.requireNonNull;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.ToLongFunction;
import jbuild.errors.Place;
import jbuild.snapshot.Section;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A parsed Ninja file in a snapshot. An edge is decoded when it is first asked for. For any thread.
 */
final class SavedManifest {
  private static final String HEAD = "head";

  /**
   * The edges in their order, and the scopes and the rules that those refer to, all by their
   * numbers.
   */
  private static final String EDGES = "edges";

  private static final String SCOPES = "scopes";
  private static final String RULES = "rules";

  /** For each output, the number of its edge. */
  private static final String MAKERS = "makers";

  /** The names that edges have among their inputs. */
  private static final String USED = "used";

  private final Section edges;
  private final Section scopes;
  private final Section rules;
  private final Section makers;
  private final Section used;
  private final @Nullable BuildEdge[] decodedEdges;
  private final @Nullable Scope[] decodedScopes;
  private final Scope.@Nullable NinjaRule[] decodedRules;

  private SavedManifest(Snapshot snapshot, String file) {
    edges = snapshot.section(sectionOf(file, EDGES));
    scopes = snapshot.section(sectionOf(file, SCOPES));
    rules = snapshot.section(sectionOf(file, RULES));
    makers = snapshot.section(sectionOf(file, MAKERS));
    used = snapshot.section(sectionOf(file, USED));
    decodedEdges = new BuildEdge[edges.size()];
    decodedScopes = new Scope[scopes.size()];
    decodedRules = new Scope.NinjaRule[rules.size()];
  }

  private static String sectionOf(String file, String part) {
    return "ninja/" + part + "/" + file;
  }

  /**
   * Fills an empty manifest from a snapshot, and returns whether that has the file as it is now.
   */
  static boolean restore(
      Manifest manifest, String file, Snapshot snapshot, ToLongFunction<String> contents) {
    Bytes.In in = snapshot.value(sectionOf(file, HEAD));
    if (in == null || !in.text().equals(manifest.folder().name())) {
      return false;
    }
    for (String one : in.texts()) {
      if (contents.applyAsLong(one) != in.hash()) {
        return false;
      }
      manifest.files.add(one);
    }
    manifest.buildFolder = in.text();
    manifest.defaults.addAll(in.texts());
    manifest.descriptions.putAll(readMap(in));
    readMap(in).forEach((pool, depth) -> manifest.pools.put(pool, Integer.parseInt(depth)));
    SavedManifest saved = new SavedManifest(snapshot, file);
    while (in.hasMore()) {
      String rule = in.text();
      int[] numbers = new int[in.count()];
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = in.count();
      }
      manifest.edgesByRule.put(rule, saved.view(numbers.length, i -> numbers[i]));
    }
    manifest.saved = saved;
    return true;
  }

  private List<BuildEdge> view(int size, IntUnaryOperator number) {
    return new AbstractList<>() {
      @Override
      public BuildEdge get(int index) {
        return edge(number.applyAsInt(index));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  List<BuildEdge> edges() {
    return view(edges.size(), i -> i);
  }

  @Nullable BuildEdge maker(String name) {
    Bytes.In in = makers.get(name);
    return in == null ? null : edge(in.count());
  }

  boolean uses(String name) {
    return used.find(name) >= 0;
  }

  private synchronized BuildEdge edge(int number) {
    BuildEdge edge = decodedEdges[number];
    if (edge == null) {
      Bytes.In in = edges.read(number);
      edge = BuildEdge.read(rule(in.count()), scope(in.count()), in);
      decodedEdges[number] = edge;
    }
    return edge;
  }

  private Scope.NinjaRule rule(int number) {
    Scope.NinjaRule rule = decodedRules[number];
    if (rule == null) {
      Bytes.In in = rules.read(number);
      rule = new Scope.NinjaRule(in.text(), readPlace(in), new HashMap<>());
      while (in.hasMore()) {
        rule.variables().put(in.text(), new NinjaString(in.texts()));
      }
      decodedRules[number] = rule;
    }
    return rule;
  }

  /** A scope has only its variables here, since each edge knows its rule. */
  private Scope scope(int number) {
    Scope scope = decodedScopes[number];
    if (scope == null) {
      Bytes.In in = scopes.read(number);
      int parent = in.count() - 1;
      scope = new Scope(parent < 0 ? null : scope(parent));
      scope.variables.putAll(readMap(in));
      decodedScopes[number] = scope;
    }
    return scope;
  }

  static void save(Manifest manifest, SnapshotWriter out, ToLongFunction<String> contents) {
    String file = manifest.files.iterator().next();
    Map<BuildEdge, Integer> edges = new HashMap<>();
    Numbering<Scope.NinjaRule> rules = new Numbering<>();
    Numbering<Scope> scopes = new Numbering<>();
    Set<String> used = new HashSet<>();
    out.section(sectionOf(file, EDGES));
    for (BuildEdge edge : manifest.edges()) {
      Bytes.Out bytes =
          new Bytes.Out().number(rules.of(edge.rule())).number(scopes.of(edge.scope()));
      edge.write(bytes);
      out.add(Integer.toString(edges.size()), bytes);
      edges.put(edge, edges.size());
      used.addAll(edge.files().inputs());
      used.addAll(edge.files().orderOnly());
    }
    out.section(sectionOf(file, MAKERS));
    edges.forEach(
        (edge, number) ->
            edge.outputs().forEach(output -> out.add(output, new Bytes.Out().number(number))));
    out.section(sectionOf(file, USED));
    used.forEach(out::add);
    out.section(sectionOf(file, RULES));
    for (Scope.NinjaRule rule : rules.inOrder) {
      Bytes.Out bytes = write(rule.place(), new Bytes.Out().text(rule.name()));
      rule.variables().forEach((name, value) -> bytes.text(name).texts(value.parts()));
      out.add(Integer.toString(out.entries()), bytes);
    }
    out.section(sectionOf(file, SCOPES));
    // A parent that no edge uses itself joins the list meanwhile.
    for (int number = 0; number < scopes.inOrder.size(); number++) {
      Scope scope = scopes.inOrder.get(number);
      Bytes.Out bytes =
          new Bytes.Out().number(scope.parent == null ? 0 : scopes.of(scope.parent) + 1);
      out.add(Integer.toString(number), write(scope.variables, bytes));
    }
    out.value(sectionOf(file, HEAD), head(manifest, edges, contents));
  }

  private static Bytes.Out head(
      Manifest manifest, Map<BuildEdge, Integer> numbers, ToLongFunction<String> contents) {
    Bytes.Out out = new Bytes.Out().text(manifest.folder().name()).texts(manifest.files);
    manifest.files.forEach(file -> out.hash(contents.applyAsLong(file)));
    out.text(manifest.buildFolder).texts(manifest.defaults);
    write(manifest.descriptions, out);
    write(manifest.pools, out);
    manifest.edgesByRule.forEach(
        (rule, edges) -> {
          out.text(rule).number(edges.size());
          edges.forEach(edge -> out.number(requireNonNull(numbers.get(edge))));
        });
    return out;
  }

  /** Gives objects numbers, in the order in which they are first met. */
  private static final class Numbering<T> {
    final List<T> inOrder = new ArrayList<>();
    private final IdentityHashMap<T, Integer> numbers = new IdentityHashMap<>();

    int of(T object) {
      return numbers.computeIfAbsent(
          object,
          same -> {
            inOrder.add(object);
            return inOrder.size() - 1;
          });
    }
  }

  static Bytes.Out write(Map<String, ?> map, Bytes.Out out) {
    out.number(map.size());
    map.forEach((name, value) -> out.text(name).text(value.toString()));
    return out;
  }

  static Map<String, String> readMap(Bytes.In in) {
    Map<String, String> map = new HashMap<>();
    for (int left = in.count(); left > 0; left--) {
      map.put(in.text(), in.text());
    }
    return map;
  }

  static Bytes.Out write(Place place, Bytes.Out out) {
    return out.text(place.file()).number(place.line()).number(place.column());
  }

  static Place readPlace(Bytes.In in) {
    return new Place(in.text(), in.count(), in.count());
  }
}
