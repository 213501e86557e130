package jbuild.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import jbuild.action.Action;
import jbuild.errors.Place;
import jbuild.files.BuildFolder;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * A rule or a task, whichever kind of build file has declared it. Its settings are looked up by
 * {@link RuleSetting}.
 */
public final class Rule {
  private final String name;
  private final Place place;
  private final Origin origin;
  private final BuildFolder folder;
  private final boolean task;
  private final @Nullable Action action;

  /** The values that it sets, at the positions of their keys. */
  private final @Nullable Object[] values;

  /**
   * Creates a rule. Only the rule builder calls this, having checked that each value fits its key.
   */
  public Rule(
      String name,
      Place place,
      Origin origin,
      boolean task,
      @Nullable Action action,
      Map<RuleSetting<?>, Object> settings) {
    this.name = name;
    this.place = place;
    this.origin = origin;
    this.task = task;
    this.action = action;
    this.folder = BuildFolder.TOP;
    this.values = new Object[RuleSetting.all().size()];
    settings.forEach((key, value) -> values[key.index] = value);
  }

  private Rule(Rule own, BuildFolder folder, Origin origin) {
    this.name = folder.qualify(own.name);
    this.place = own.place;
    this.origin = origin;
    this.task = own.task;
    this.action = own.action;
    this.folder = folder;
    this.values = own.values;
  }

  /** Returns this rule of an included folder as the including project's graph has it. */
  public Rule includedFrom(BuildFolder included, Origin inProject) {
    return new Rule(this, included, inProject);
  }

  /** The folder of its build file, from which its paths count. */
  public BuildFolder folder() {
    return folder;
  }

  /** Its name, which is also a target. */
  public String name() {
    return name;
  }

  /** Where it is declared. */
  public Place place() {
    return place;
  }

  /** Its build file, and the variables that were read while that declared it. */
  public Origin origin() {
    return origin;
  }

  /** Whether it is a task, which makes no files. */
  public boolean task() {
    return task;
  }

  /**
   * What its jobs do. Null for an alias, and for a Ninja rule, whose edges have their own commands.
   */
  public @Nullable Action action() {
    return action;
  }

  /** A key's value, or null if the rule does not set it. */
  @SuppressWarnings("unchecked") // The builder only takes a value of the key's type.
  public <T> @Nullable T find(RuleSetting<T> key) {
    return (T) values[key.index];
  }

  /** A key's value, or its default if the rule does not set it. */
  public <T> T get(RuleSetting.WithDefault<T> key) {
    T value = find(key);
    return value == null ? key.fallback : value;
  }

  /** Whether its action replaces each output in one step, as the built-in steps do. */
  public boolean isAtomic() {
    return action != null && action.isAtomic();
  }

  /** The templates that are filled for each job, as opposed to once for the rule. */
  public List<Template> jobTemplates() {
    List<Template> templates = new ArrayList<>(get(RuleSetting.NEEDS));
    templates.addAll(get(RuleSetting.AFTER));
    templates.addAll(get(RuleSetting.ENV).values());
    Stream.of(find(RuleSetting.DEPFILE), find(RuleSetting.CWD))
        .filter(Objects::nonNull)
        .forEach(templates::add);
    if (action != null) {
      templates.addAll(action.templates());
    }
    return templates;
  }

  /** How messages name a rule or a task, such as {@code rule "pages"}. */
  public static String title(String name, boolean task) {
    return (task ? "task" : "rule") + " \"" + name + "\"";
  }

  @Override
  public String toString() {
    return title(name, task);
  }

  /** Whether it is a task that runs whenever it is asked for, be there a change or not. */
  public boolean alwaysRuns() {
    return task && !get(RuleSetting.ONCE) && !get(RuleSetting.EACH);
  }
}
