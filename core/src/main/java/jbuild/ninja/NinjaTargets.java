package jbuild.ninja;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.errors.Spelling;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.graph.Continuation;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Manifest;
import jbuild.plan.Plan;

/** Turns the targets on a command line into the outputs of a Ninja file, as Ninja reads them. */
final class NinjaTargets {

  private final Manifest manifest;
  private final Plan plan;
  private final Disk disk;

  NinjaTargets(Manifest manifest, Plan plan, Disk disk) {
    this.manifest = manifest;
    this.plan = plan;
    this.disk = disk;
  }

  /**
   * The key for some targets, or for the default ones.
   *
   * @throws BadRequest if one is unknown
   */
  Key keyOf(List<String> typed, String start) {
    // A Ninja file may itself name a folder "~".
    List<String> words =
        typed.stream().map(word -> plan.isDeclared(word) ? word : HomeFolder.expand(word)).toList();
    StringBuilder id = new StringBuilder(manifest.folder().name());
    words.forEach(word -> id.append('\0').append(target(word, start)));
    return new Key(Keys.TARGETS, id.toString());
  }

  /** Whether a name is that of a key from {@link #keyOf}. */
  boolean has(String id) {
    return (id + "\0").startsWith(manifest.folder().name() + "\0");
  }

  /**
   * Resolves one typed target. A path followed by ^ stands for the first output that is made of it.
   */
  private String target(String word, String start) {
    String path = word.endsWith("^") ? word.substring(0, word.length() - 1) : word;
    for (String name :
        List.of(
            disk.names().of(path.startsWith("/") ? path : Names.prefix(start) + path),
            manifest.nameOf(path))) {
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
    String cure = Spelling.suggest(path, plan.outputs());
    throw new BadRequest(
        "the target \""
            + word
            + "\" is in no build statement."
            + (cure.isEmpty() ? " jbuild --list shows some that are." : cure));
  }

  Continuation gather(String id) {
    List<String> parts = List.of(id.split("\0", -1));
    Set<String> names =
        manifest.withValidations(
            parts.size() == 1 ? manifest.defaults() : parts.subList(1, parts.size()));
    return new Continuation.Gather(names.stream().map(this::built).toList());
  }

  /** The key that is done when a name is built: its edge's, or for a source the file's. */
  Key built(String name) {
    BuildEdge maker = manifest.maker(name);
    return maker == null ? Keys.file(name) : Keys.job(maker.id());
  }
}
