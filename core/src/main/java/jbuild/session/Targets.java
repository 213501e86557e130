package jbuild.session;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.exec.Home;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.graph.Key;
import jbuild.jobs.Edges;
import jbuild.jobs.Project;
import jbuild.jobs.Workshop;
import jbuild.keys.Keys;
import jbuild.rules.Input;
import jbuild.rules.Plan;
import jbuild.rules.Shape;
import jbuild.rules.Shapes;
import jbuild.rules.TypedPaths;
import jbuild.text.BadRequest;
import jbuild.text.Place;
import jbuild.text.Spelling;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** Turns what the user asked for into inputs. */
final class Targets {
  private static final Place COMMAND_LINE = new Place("the command line", 0, 0);

  private final Site site;
  private final Workshop workshop;
  private final Project project;
  private final Plan plan;

  Targets(Site site, Workshop workshop, Project project) {
    this.site = site;
    this.workshop = workshop;
    this.project = project;
    this.plan = project.plan();
  }

  /**
   * The keys that are done when a request's targets are built.
   *
   * @throws BadRequest if one is unknown
   */
  List<Key> keys(Request request) {
    Edges edges = project.edges();
    if (edges != null) {
      // A Ninja file may itself name a folder "~".
      List<String> words =
          request.targets().stream()
              .map(word -> plan.isDeclared(word) ? word : Home.expand(word))
              .toList();
      return List.of(edges.targets(words, site.start()));
    }
    List<Template> defaults =
        request.has(Request.Option.EVERY_RULE) ? null : project.definition().defaults();
    return resolve(request.targets(), defaults).stream().map(Keys::built).toList();
  }

  /**
   * The named targets, or else the default ones, or else every rule.
   *
   * @throws BadRequest if one is unknown
   */
  List<Input> resolve(List<String> words, @Nullable List<Template> defaults) {
    List<Shapes.Entry> entries = new ArrayList<>();
    if (!words.isEmpty()) {
      words.forEach(word -> entries.add(new Shapes.Entry(asEntry(word), COMMAND_LINE)));
    } else if (defaults != null) {
      entries.addAll(Shapes.Entry.of(defaults, new TypedPaths(project.variables())::inputs));
    } else {
      plan.shapes().all().stream()
          .filter(shape -> shape.kind() == Shape.Kind.SINGLE || shape.kind() == Shape.Kind.EACH)
          .forEach(
              shape -> entries.add(new Shapes.Entry(shape.rule().name(), shape.rule().place())));
    }
    for (Shapes.Entry entry : entries) {
      for (Input input : plan.shapes().inputs(List.of(entry), null).list()) {
        if (input instanceof Input.Named named && !isKnown(named.name())) {
          throw unknown(named.name(), entry.place());
        }
      }
    }
    return plan.shapes().inputs(entries, null).list();
  }

  /** A path is tried from where the user is and from the project, as it stands and as a pattern. */
  private String asEntry(String word) {
    if (plan.shapes().get(word) != null || word.isEmpty()) {
      return word;
    }
    String typed = Home.expand(word);
    String here = typed.startsWith("/") ? typed : Names.prefix(site.start()) + typed;
    for (String path : List.of(here, typed)) {
      String name = site.names().of(path);
      if (isKnown(name)) {
        return Glob.literal(name);
      }
    }
    return Home.expandPattern(word, Glob::escape);
  }

  private boolean isKnown(String name) {
    return !plan.makers(name).isEmpty()
        || plan.holdsOutputs(name)
        || !plan.shapes().gates(name).isEmpty()
        || (workshop.ledger().ours(name) == null && workshop.disk().stamp(name).present());
  }

  private BadRequest unknown(String name, Place place) {
    Set<String> known = new HashSet<>(project.definition().rules().keySet());
    known.addAll(plan.outputs());
    String cure = Spelling.suggest(name, known);
    String message =
        "\"%s\" is no rule, no task, and no file that a rule makes.%s"
            .formatted(name, cure.isEmpty() ? " jbuild --list shows the rules and tasks." : cure);
    return place.equals(COMMAND_LINE)
        ? new BadRequest("the target " + message)
        : place.error(message);
  }
}
