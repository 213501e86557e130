package jbuild.ninja;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import jbuild.errors.BadRequest;
import jbuild.files.Disk;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.jvm.HeapLimits;
import jbuild.keys.DryRunEffects;
import jbuild.keys.Keys;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Dyndep;
import jbuild.ninja.syntax.Manifest;
import jbuild.plan.Plan;
import jbuild.text.Decoder;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * The dyndep files of a Ninja build, which add inputs and outputs to edges while the build runs. It
 * reads each again only when its content changes. For the engine's thread.
 */
final class DyndepFiles {
  private record Loaded(long content, Map<String, Dyndep> entries) {}

  private final Map<String, Loaded> dyndeps = new HashMap<>();

  /** For each output that a dyndep file adds, the id of its edge. */
  private final Map<String, String> announced = new HashMap<>();

  private final Manifest manifest;
  private final Plan plan;
  private final Disk disk;
  private final DryRunEffects dryRun;

  DyndepFiles(Manifest manifest, Plan plan, Disk disk, DryRunEffects dryRun) {
    this.manifest = manifest;
    this.plan = plan;
    this.disk = disk;
    this.dryRun = dryRun;
  }

  /** The id of the edge that a dyndep file says makes a name, if one does. */
  @Nullable String announcerOf(String name) {
    return announced.get(name);
  }

  /** Returns the keys that an edge with these inputs depends on. A generated file has two. */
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

  /** Computes a hash of an edge's entry in its dyndep file. */
  Continuation dyndepEntry(String id) {
    BuildEdge edge = manifest.maker(id);
    if (edge == null || !edge.has("dyndep")) {
      return new Continuation.Done(0);
    }
    return Continuation.need(
        List.of(Keys.seen(manifest.nameOf(edge.path("dyndep")))),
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
    String file = edge.has("dyndep") ? manifest.nameOf(edge.path("dyndep")) : null;
    if (file == null || dryRun.wouldRemake(plan, file)) {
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
        Dyndep.read(file, Decoder.read(disk.names().path(file), file, HeapLimits.TEXT), manifest);
    if (known != null) {
      known.entries.forEach(
          (id, entry) -> entry.outputs().forEach(output -> announced.remove(output, id)));
    }
    entries.forEach((id, entry) -> entry.outputs().forEach(output -> announced.put(output, id)));
    dyndeps.put(file, new Loaded(content, entries));
    return entries;
  }

  /**
   * Returns the keys of the jobs that dyndep files say make some inputs. If an input is missing and
   * has no known maker, all dyndep files are read first.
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
              .map(edge -> manifest.nameOf(edge.path("dyndep")))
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
