package jbuild.script;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import jbuild.api.Oracle;
import jbuild.api.Resource;
import jbuild.api.Rules;
import jbuild.code.Fingerprint;
import jbuild.jvm.Heap;
import jbuild.rules.Definition;
import jbuild.rules.Origin;
import jbuild.rules.Question;
import jbuild.rules.Rule;
import jbuild.rules.Variable;
import jbuild.rules.Variables;
import jbuild.text.Place;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** Collects what a Java build declares. */
final class Declarations implements Rules, Fingerprint.Handle {
  private final UserCode code;
  private final JavaBuild.Ground ground;
  private final Map<String, Variable> declared;
  private final Variables variables;
  private final Map<String, Integer> pools;
  private final List<RuleDraft> drafts = new ArrayList<>();
  private final Map<String, JavaOracle<?, ?>> oracles = new LinkedHashMap<>();
  private final Set<String> resources = new HashSet<>();

  /** Any of these may have decided which rules there are, and where they write. */
  private final SortedMap<String, String> read = new TreeMap<>();

  private @Nullable List<Template> defaults;
  private boolean finished;

  Declarations(UserCode code, JavaBuild.Ground ground) {
    this.code = code;
    this.ground = ground;
    declared = ground.declared();
    variables = ground.variables();
    pools = new LinkedHashMap<>(ground.definition().pools());
    defaults = ground.definition().defaults();
  }

  @Override
  public String identity() {
    return "rules";
  }

  private Place here() {
    Mistake.check(
        !finished, "Rules can be used only while define runs. In an action, ask the job.");
    return code.here();
  }

  @Override
  public RuleDraft rule(String name) {
    return add(new RuleDraft(code, name, here(), false));
  }

  @Override
  public RuleDraft task(String name) {
    return add(new RuleDraft(code, name, here(), true));
  }

  private RuleDraft add(RuleDraft draft) {
    drafts.add(draft);
    if (drafts.size() > Heap.JOBS.most()) {
      throw here().error("there are " + Heap.JOBS.passed("rules and tasks"));
    }
    return draft;
  }

  @Override
  public void defaults(Object... targets) {
    List<Template> all = new ArrayList<>(Objects.requireNonNullElse(defaults, List.of()));
    all.addAll(RuleDraft.templates(targets, here(), code.names()));
    defaults = all;
  }

  @Override
  public void pool(String name, int size) {
    Place place = here();
    if (size < 1 || pools.putIfAbsent(name, size) != null) {
      throw place.error(
          "the pool \"" + name + "\" must be declared once, with a size of 1 or more.");
    }
  }

  @Override
  public String var(String name, String fallback) {
    Place place = here();
    Variables.checkName(name, place);
    return valueOf(name, literal(fallback, place));
  }

  @Override
  public String env(String name, String fallback) {
    Place place = here();
    return valueOf(
        "$" + name, new Variable.Inherited(place, name, literal(fallback, place), false));
  }

  private static Variable.Literal literal(String text, Place place) {
    return new Variable.Literal(place, List.of(Template.plain(text, place)), false);
  }

  private String valueOf(String name, Variable unlessDeclared) {
    declared.putIfAbsent(name, unlessDeclared);
    List<String> value = variables.value(name);
    read.put(name, Origin.text(value));
    return String.join(" ", value);
  }

  @Override
  public String read(Object path) {
    here();
    return ground.read().apply(Arguments.name(path, code.names()));
  }

  @Override
  public Path path(Object path) {
    return code.names().path(Arguments.name(path, code.names()));
  }

  @Override
  public <Q, A> Oracle<Q, A> oracle(String name, Oracle.Answerer<Q, A> answerer) {
    return declare(name, Question.Kind.FRESH, answerer);
  }

  @Override
  public <Q, A> Oracle<Q, A> cachedOracle(String name, Oracle.Answerer<Q, A> answerer) {
    return declare(name, Question.Kind.CACHED, answerer);
  }

  @Override
  public <Q, A> Oracle<Q, A> shared(String name, Oracle.Answerer<Q, A> answerer) {
    return declare(name, Question.Kind.SHARED, answerer);
  }

  private <Q, A> Oracle<Q, A> declare(
      String name, Question.Kind kind, Oracle.Answerer<Q, A> answerer) {
    Place place = here();
    JavaOracle<Q, A> oracle = new JavaOracle<>(code, name, kind, answerer);
    if (name.contains("\0") || oracles.putIfAbsent(name, oracle) != null) {
      throw place.error("there is already an oracle called \"" + name + "\".");
    }
    return oracle;
  }

  @Override
  public Resource resource(String name, int units) {
    return limit(new CountedResource(name, units, null));
  }

  @Override
  public Resource rateLimit(String name, int units, Duration period) {
    return limit(new CountedResource(name, units, period));
  }

  private Resource limit(CountedResource limit) {
    Place place = here();
    if (limit.units() < 1 || !resources.add(limit.name())) {
      throw place.error(
          "the resource \"" + limit.name() + "\" must be declared once, with 1 or more units.");
    }
    return limit;
  }

  /** Only now are fingerprints taken, since what actions captured may have been filled in late. */
  Definition finish() {
    finished = true;
    Origin origin = new Origin(code.file(), read);
    List<Rule> rules = new ArrayList<>(ground.definition().rules().values());
    drafts.forEach(draft -> rules.add(draft.toRule(origin)));
    Map<String, Question> questions = new HashMap<>();
    oracles.forEach((name, oracle) -> questions.put(name, oracle.toQuestion()));
    return new Definition(
        Definition.byName(rules),
        new LinkedHashMap<>(declared),
        pools,
        questions,
        defaults,
        ground.definition().sharing());
  }
}
