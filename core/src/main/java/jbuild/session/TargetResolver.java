package jbuild.session;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.action.TypedPaths;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.graph.Key;
import jbuild.jobs.EdgeJobs;
import jbuild.jobs.Project;
import jbuild.jobs.Workshop;
import jbuild.keys.Keys;
import jbuild.plan.Input;
import jbuild.plan.Plan;
import jbuild.plan.ResolvedRule;
import jbuild.plan.RuleResolver;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** Turns what the user asked for into inputs. */
final class TargetResolver {
  private static final Place COMMAND_LINE = new Place("the command line", 0, 0);

  private final ProjectLocation location;
  private final Workshop workshop;
  private final Project project;
  private final Plan plan;

  TargetResolver(ProjectLocation location, Workshop workshop, Project project) {
    this.location = location;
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
    EdgeJobs edges = project.edges();
    if (edges != null) {
      // A Ninja file may itself name a folder "~".
      List<String> words =
          request.targets().stream()
              .map(word -> plan.isDeclared(word) ? word : HomeFolder.expand(word))
              .toList();
      return List.of(edges.targets(words, location.start()));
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
    List<RuleResolver.Entry> entries = new ArrayList<>();
    if (!words.isEmpty()) {
      words.forEach(word -> entries.add(new RuleResolver.Entry(asEntry(word), COMMAND_LINE)));
    } else if (defaults != null) {
      entries.addAll(RuleResolver.Entry.of(defaults, new TypedPaths(project.variables())::inputs));
    } else {
      plan.resolver().all().stream()
          .filter(
              resolvedRule ->
                  resolvedRule.kind() == ResolvedRule.Kind.SINGLE
                      || resolvedRule.kind() == ResolvedRule.Kind.EACH)
          .forEach(
              resolvedRule ->
                  entries.add(
                      new RuleResolver.Entry(
                          resolvedRule.rule().name(), resolvedRule.rule().place())));
    }
    for (RuleResolver.Entry entry : entries) {
      for (Input input : plan.resolver().inputs(List.of(entry), null).list()) {
        if (input instanceof Input.Named named && !isKnown(named.name())) {
          throw unknown(named.name(), entry.place());
        }
      }
    }
    return plan.resolver().inputs(entries, null).list();
  }

  /** A path is tried from where the user is and from the project, as it stands and as a pattern. */
  private String asEntry(String word) {
    if (plan.resolver().get(word) != null || word.isEmpty()) {
      return word;
    }
    String typed = HomeFolder.expand(word);
    String here = typed.startsWith("/") ? typed : Names.prefix(location.start()) + typed;
    for (String path : List.of(here, typed)) {
      String name = location.names().of(path);
      if (isKnown(name)) {
        return Glob.literal(name);
      }
    }
    return HomeFolder.expandPattern(word, Glob::escape);
  }

  private boolean isKnown(String name) {
    return !plan.makers(name).isEmpty()
        || plan.holdsOutputs(name)
        || !plan.resolver().gates(name).isEmpty()
        || (workshop.ownership().ours(name) == null && workshop.disk().stamp(name).present());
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
