package jbuild.buildjava;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import jbuild.action.OracleDefinition;
import jbuild.api.Oracle;
import jbuild.api.Resource;
import jbuild.api.Rules;
import jbuild.buildjava.bytecode.CodeFingerprint;
import jbuild.errors.Place;
import jbuild.jvm.HeapLimits;
import jbuild.model.Origin;
import jbuild.rulebuilder.DefinitionBuilder;
import jbuild.text.Template;
import jbuild.variables.Variable;
import jbuild.variables.Variables;

/** Implements the API's {@link Rules}, and collects what a Java build declares through it. */
final class JavaRules implements Rules, CodeFingerprint.Handle {
  private final UserCode code;
  private final JavaBuild.Scope scope;

  private final List<JavaRule> drafts = new ArrayList<>();
  private final Map<String, JavaOracle<?, ?>> oracles = new LinkedHashMap<>();
  private final Set<String> resources = new HashSet<>();

  /**
   * The variables that the build has read. Any may have decided which rules there are and where
   * they write.
   */
  private final SortedMap<String, String> read = new TreeMap<>();

  private final List<Map.Entry<String, Place>> includes = new ArrayList<>();
  private boolean finished;

  JavaRules(UserCode code, JavaBuild.Scope scope) {
    this.code = code;
    this.scope = scope;
  }

  @Override
  public String storedKind() {
    return "jbuild.script.Declarations";
  }

  @Override
  public String identity() {
    return "rules";
  }

  private Place here() {
    ApiError.check(
        !finished, "Rules can be used only while define runs. In an action, ask the job.");
    return code.here();
  }

  @Override
  public JavaRule rule(String name) {
    return add(new JavaRule(code, name, here(), false));
  }

  @Override
  public JavaRule task(String name) {
    return add(new JavaRule(code, name, here(), true));
  }

  private JavaRule add(JavaRule draft) {
    drafts.add(draft);
    if (drafts.size() > HeapLimits.JOBS.most()) {
      throw here().error("there are " + HeapLimits.JOBS.passed("rules and tasks"));
    }
    return draft;
  }

  @Override
  public void defaults(Object... targets) {
    scope.definition().addDefaults(JavaRule.templates(targets, here(), code));
  }

  @Override
  public void include(Object... folders) {
    Place place = here();
    for (Object folder : ApiArguments.flatten(folders)) {
      includes.add(
          Map.entry(
              folder instanceof CharSequence ? folder.toString() : code.written(folder), place));
    }
  }

  @Override
  public void gitignore(boolean skip) {
    here();
    scope.definition().gitignore(skip);
  }

  @Override
  public void pool(String name, int size) {
    scope.definition().pool(name, size, here());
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
    scope.definition().variable(name, unlessDeclared);
    String qualified = code.folder().qualify(name);
    List<String> value = scope.variables().value(qualified);
    read.put(qualified, Origin.text(value));
    return String.join(" ", value);
  }

  @Override
  public String read(Object path) {
    here();
    return scope.read().apply(code.name(path));
  }

  @Override
  public Path path(Object path) {
    return code.names().path(code.name(path));
  }

  @Override
  public <Q, A> Oracle<Q, A> oracle(String name, Oracle.Answerer<Q, A> answerer) {
    return declare(name, OracleDefinition.Kind.FRESH, answerer);
  }

  @Override
  public <Q, A> Oracle<Q, A> cachedOracle(String name, Oracle.Answerer<Q, A> answerer) {
    return declare(name, OracleDefinition.Kind.CACHED, answerer);
  }

  @Override
  public <Q, A> Oracle<Q, A> shared(String name, Oracle.Answerer<Q, A> answerer) {
    return declare(name, OracleDefinition.Kind.SHARED, answerer);
  }

  private <Q, A> Oracle<Q, A> declare(
      String name, OracleDefinition.Kind kind, Oracle.Answerer<Q, A> answerer) {
    Place place = here();
    JavaOracle<Q, A> oracle = new JavaOracle<>(code, name, kind, answerer);
    if (name.contains("\0") || oracles.putIfAbsent(name, oracle) != null) {
      throw place.error("there is already an oracle called \"" + name + "\".");
    }
    return oracle;
  }

  @Override
  public Resource resource(String name, int units) {
    return limit(new CountedResource(name, code.folder(), units, null));
  }

  @Override
  public Resource rateLimit(String name, int units, Duration period) {
    return limit(new CountedResource(name, code.folder(), units, period));
  }

  private Resource limit(CountedResource limit) {
    Place place = here();
    if (limit.units() < 1 || !resources.add(limit.name())) {
      throw place.error(
          "the resource \"" + limit.name() + "\" must be declared once, with 1 or more units.");
    }
    return limit;
  }

  /**
   * Adds the rules and oracles to the definition. Fingerprints are taken only now, since what an
   * action captured may have been filled in late.
   */
  void finish() {
    finished = true;
    Origin origin = new Origin(code.file(), read);
    drafts.forEach(draft -> draft.addTo(scope.definition(), origin));
    includes.forEach(
        entry ->
            scope
                .definition()
                .include(new DefinitionBuilder.Include(entry.getKey(), entry.getValue(), origin)));
    oracles.forEach(
        (name, oracle) -> scope.definition().oracle(code.oracleName(name), oracle.toDefinition()));
  }
}
