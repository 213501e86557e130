package jbuild.rulebuilder;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import jbuild.action.Action;
import jbuild.action.ShellAction;
import jbuild.environment.Environment;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.model.Origin;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.shell.CommandTemplate;
import jbuild.steps.CopyStep;
import jbuild.steps.javac.JavacStep;
import jbuild.steps.markdown.MarkdownStep;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * Collects the keys of one rule or task, checks that each has a valid value and that they go
 * together, and chooses the action. Every method throws {@link BadRequest} at a mistake.
 */
public final class RuleBuilder {
  private static final Pattern NAME = Pattern.compile("[^-!./\\p{Cntrl}*{}=][^/\\p{Cntrl}*{}=]*");
  private static final List<String> STEPS = List.of("copy", "markdown", "javac");
  private static final List<String> PAGE_VALUES = List.of("content", "title", "url", "root");

  private final String name;
  private final Place place;
  private final boolean task;
  private final Map<RuleSetting<?>, Object> values = new HashMap<>();

  /** Where the keys' values are written, if that is known more exactly than the rule's place. */
  private final Map<RuleSetting<?>, Place> places = new HashMap<>();

  private @Nullable Supplier<Action> code;
  private int actions;

  /** Begins a rule, or a task, that is declared at a place. */
  public RuleBuilder(String name, Place place, boolean task) {
    this.name = name;
    this.place = place;
    this.task = task;
  }

  /** The rule as messages name it. */
  public String title() {
    return Rule.title(name, task);
  }

  /** Makes sure that a rule does not use a key of tasks, nor a task a key of rules. */
  public void checkAllowed(RuleSetting<?> key, Place at) {
    if (!key.isFor(task)) {
      throw at.error(
          "%s has the key \"%s\", %s"
              .formatted(
                  title(),
                  key.word(),
                  task
                      ? "which only a rule has. A task makes no file."
                      : "which only a task has. A rule runs to its end, and just when it has to."));
    }
  }

  /** Sets a key, in place of any earlier value. */
  public <T> RuleBuilder set(RuleSetting<T> key, T value) {
    checkAllowed(key, place);
    String expected = expected(key.type(), value);
    if (expected != null) {
      throw placeOf(key)
          .error("\"" + key.word() + "\" of " + title() + " must be " + expected + ".");
    }
    actions += key == RuleSetting.RUN || key == RuleSetting.STEP ? 1 : 0;
    values.put(key, value);
    return this;
  }

  /** Sets a key, with the place of its value for error messages. */
  public <T> RuleBuilder set(RuleSetting<T> key, T value, Place at) {
    places.put(key, at);
    return set(key, value);
  }

  /** Returns null if a value is valid for its type, and else words that say what it must be. */
  private static @Nullable String expected(RuleSetting.Type type, Object value) {
    return switch (type) {
      case COUNT ->
          (Long) value >= 0 && (Long) value <= Integer.MAX_VALUE
              ? null
              : "a whole number, 0 or more";
      case DURATION -> ((Duration) value).toMillis() > 0 ? null : "a millisecond or more";
      case ENVIRONMENT ->
          expected(RuleSetting.Type.ENVIRONMENT_NAMES, ((Map<?, ?>) value).keySet());
      case ENVIRONMENT_NAMES ->
          ((Collection<?>) value).stream().allMatch(one -> Environment.isName((String) one))
              ? null
              : "made of names without =, as in { NAME = \"value\" }";
      default -> null;
    };
  }

  /** Adds items to a key that holds a list. */
  public <T> void add(RuleSetting.WithDefault<List<T>> key, List<T> items) {
    List<T> earlier = find(key);
    List<T> all = earlier == null ? new ArrayList<>() : earlier;
    all.addAll(items);
    set(key, all);
  }

  /** Adds an entry to a key that holds a table. */
  public <T> void put(RuleSetting.WithDefault<Map<String, T>> key, String entry, T value) {
    Map<String, T> all = new TreeMap<>(Objects.requireNonNullElse(find(key), Map.of()));
    all.put(entry, value);
    set(key, all);
  }

  /**
   * Gives the rule an action in Java. The supplier is called last, when all that the action has
   * captured is filled in.
   */
  public void code(Supplier<Action> action) {
    actions++;
    code = action;
  }

  @SuppressWarnings("unchecked") // Only set puts values there, and it takes one of the key's type.
  private <T> @Nullable T find(RuleSetting<T> key) {
    return (T) values.get(key);
  }

  private <T> List<T> list(RuleSetting<List<T>> key) {
    return List.copyOf(Objects.requireNonNullElse(find(key), List.of()));
  }

  private boolean has(RuleSetting<?> key) {
    return values.containsKey(key);
  }

  private Place placeOf(RuleSetting<?> key) {
    return places.getOrDefault(key, place);
  }

  private void check(boolean holds, Place at, String otherwise) {
    if (!holds) {
      throw at.error(title() + " " + otherwise);
    }
  }

  /** Checks the keys against one another, and returns the rule. */
  public Rule build(Origin origin) {
    if (has(RuleSetting.MATCHING)) {
      check(
          list(RuleSetting.FROM).isEmpty(),
          place,
          "has both matching and from. Exclude inputs with ! instead.");
      if (list(RuleSetting.TO).isEmpty()) {
        set(RuleSetting.TO, List.of(Template.parse("**", place)));
      }
    }
    Action action = action();
    // The lists are copied, since Java code may keep the rule and go on adding to it.
    // That of a Ninja rule is not, since that would decode every edge in a snapshot.
    Map<RuleSetting<?>, Object> settled = new HashMap<>(values);
    settled.replaceAll(
        (key, value) ->
            value instanceof List<?> items && !key.equals(RuleSetting.LISTED_JOBS)
                ? List.copyOf(items)
                : value);
    Rule rule = new Rule(name, place, origin, task, action, settled);
    // A Ninja file has its own rules for names, and a command for each of its jobs.
    if (!has(RuleSetting.LISTED_JOBS)) {
      check(task || action != null, place, "has neither run nor step. An alias is a task.");
      check(
          NAME.matcher(name).matches(),
          place,
          "needs another name: without / * { } =, and with none of - ! . in front.");
    }
    checkCommandKeys(rule);
    return rule;
  }

  private @Nullable Action action() {
    String step = find(RuleSetting.STEP);
    Place at = placeOf(RuleSetting.STEP);
    if (step != null && !STEPS.contains(step)) {
      String cure = Spelling.suggest(step, STEPS);
      throw at.error(
          title()
              + " has the unknown step \""
              + step
              + "\"."
              + (cure.isEmpty() ? " There are copy, markdown and javac." : cure));
    }
    SortedMap<String, List<Template>> lists =
        new TreeMap<>(Objects.requireNonNullElse(find(RuleSetting.LISTS), Map.of()));
    check(
        "markdown".equals(step) || (!has(RuleSetting.TEMPLATE) && lists.isEmpty()),
        at,
        "has template or lists, which need the step \"markdown\".");
    check(
        "javac".equals(step)
            || (list(RuleSetting.CLASSPATH).isEmpty() && list(RuleSetting.OPTIONS).isEmpty()),
        at,
        "has classpath or options, which need the step \"javac\".");
    check(
        Collections.disjoint(lists.keySet(), PAGE_VALUES),
        at,
        "cannot call a list content, title, url or root, which every page has.");
    check(step == null || !has(RuleSetting.RUN), at, "has both run and step. Keep one of them.");
    check(actions < 2, place, "has two actions. Keep one of them.");
    if (step == null) {
      return code != null
          ? code.get()
          : has(RuleSetting.RUN)
              ? new ShellAction(list(RuleSetting.RUN).stream().map(CommandTemplate::new).toList())
              : null;
    }
    if (step.equals("markdown")) {
      return new MarkdownStep(find(RuleSetting.TEMPLATE), lists);
    }
    check(
        has(RuleSetting.FROM),
        at,
        (step.equals("copy") ? "copies" : "compiles") + ", but has no from.");
    return step.equals("copy")
        ? new CopyStep()
        : new JavacStep(list(RuleSetting.CLASSPATH), list(RuleSetting.OPTIONS));
  }

  /** Checks the keys that only make sense for some kinds of action. */
  private void checkCommandKeys(Rule rule) {
    Action action = rule.action();
    boolean service = rule.get(RuleSetting.SERVICE);
    check(
        service || !has(RuleSetting.READY),
        placeOf(RuleSetting.READY),
        "has ready, which needs service = true.");
    check(
        !service
            || (action != null && !action.templates().isEmpty() && !rule.get(RuleSetting.ONCE)),
        place,
        "is a service, so it needs a shell command to run, and cannot have once.");
    check(
        !rule.get(RuleSetting.TRACE) || (!service && action != null && !action.isAtomic()),
        place,
        "has trace, which is for commands that run to their end.");
    boolean each = rule.get(RuleSetting.EACH);
    check(
        !each || !rule.get(RuleSetting.FROM).isEmpty(),
        placeOf(RuleSetting.EACH),
        "has each, but no from. Say in from which files get a job each.");
    check(
        !each || (action != null && !service),
        placeOf(RuleSetting.EACH),
        "has each, so it needs a run that comes to an end.");
    check(
        !rule.get(RuleSetting.INCREMENTAL) || !has(RuleSetting.STEP),
        placeOf(RuleSetting.INCREMENTAL),
        "has incremental, which is for commands that update their own results. A step needs none.");
    check(
        !rule.get(RuleSetting.JOBSERVER) || (!service && action != null && !has(RuleSetting.STEP)),
        placeOf(RuleSetting.JOBSERVER),
        "has jobserver, which is for commands that run to their end.");
    Template depfile = rule.find(RuleSetting.DEPFILE);
    if (depfile != null
        && depfile.placeholders().stream().noneMatch(Template.Placeholder::belongsToJob)) {
      check(
          !each
              && rule.get(RuleSetting.TO).stream()
                  .noneMatch(to -> to.source().matches("(.*[^\\\\])?\\*.*")),
          depfile.place(),
          "has many jobs, which would all write this one depfile. Name it "
              + (each ? "after {{in}}." : "{{out}}.d."));
    }
  }
}
