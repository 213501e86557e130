package jbuild.rules;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import jbuild.errors.Place;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * A rule or a task, as any build file may declare it.
 *
 * @param origin its build file, and the variables that were read while that declared it
 * @param action null for an alias, and for a Ninja rule, whose edges each have their own command
 */
public record Rule(
    String name,
    Place place,
    Origin origin,
    boolean task,
    Paths paths,
    @Nullable Action action,
    Setting setting,
    Policy policy) {

  /**
   * What it reads and makes.
   *
   * @param test which of the names that match {@code to} it makes on demand; null for all
   * @param listed where a Ninja file spells out its jobs, the outputs of each
   */
  public record Paths(
      List<Template> from,
      List<Template> to,
      List<Template> needs,
      List<Template> after,
      boolean dotfiles,
      @Nullable Predicate<String> test,
      List<List<String>> listed) {}

  /** What its action runs in. A change here reruns its jobs. */
  public record Setting(
      @Nullable Template depfile,
      @Nullable Template cwd,
      SortedMap<String, Template> env,
      List<String> inherited,
      boolean trace) {
    /** That of a rule which says nothing of it. */
    public static final Setting NONE =
        new Setting(null, null, Collections.emptySortedMap(), List.of(), false);
  }

  /**
   * How its jobs are scheduled and shown. A change here reruns nothing.
   *
   * @param ready null unless it is a service; then the text that says that it is up, if any
   */
  public record Policy(
      @Nullable Duration timeout,
      int retries,
      @Nullable String pool,
      long priority,
      boolean once,
      boolean cancel,
      boolean cache,
      boolean remote,
      @Nullable String ready,
      String help) {}

  /** The templates that are filled for each job, as opposed to once for the rule. */
  public List<Template> jobTemplates() {
    List<Template> templates = new ArrayList<>(paths.needs);
    templates.addAll(paths.after);
    templates.addAll(setting.env.values());
    Stream.of(setting.depfile, setting.cwd).filter(Objects::nonNull).forEach(templates::add);
    if (action != null) {
      templates.addAll(action.templates());
    }
    return templates;
  }

  /** The rule as messages name it. */
  @Override
  public String toString() {
    return (task ? "task" : "rule") + " \"" + name + "\"";
  }
}
