package jbuild.steps;

import java.util.List;
import java.util.SortedMap;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.rules.Action;
import jbuild.steps.javac.JavacStep;
import jbuild.steps.markdown.MarkdownStep;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** What a rule says of its step, in any build file. */
public record StepKeys(
    @Nullable Template template,
    SortedMap<String, List<Template>> lists,
    List<Template> classpath,
    List<Template> options) {
  private static final List<String> STEPS = List.of("copy", "markdown", "javac");
  private static final List<String> PAGE_VALUES = List.of("content", "title", "url", "root");

  /**
   * Makes sure that the keys go with a step, or with none.
   *
   * @param title the rule, as messages name it
   * @throws BadRequest at the place, if not
   */
  public void check(@Nullable String step, String title, Place place) {
    if (step != null && !STEPS.contains(step)) {
      String cure = Spelling.suggest(step, STEPS);
      throw place.error(
          title
              + " has the unknown step \""
              + step
              + "\"."
              + (cure.isEmpty() ? " There are copy, markdown and javac." : cure));
    }
    if ((template != null || !lists.isEmpty()) && !"markdown".equals(step)) {
      throw place.error(title + " has template or lists, which need the step \"markdown\".");
    }
    if (!(classpath.isEmpty() && options.isEmpty()) && !"javac".equals(step)) {
      throw place.error(title + " has classpath or options, which need the step \"javac\".");
    }
    if (lists.keySet().stream().anyMatch(PAGE_VALUES::contains)) {
      throw place.error(
          title + " cannot call a list content, title, url or root, which every page has.");
    }
  }

  /**
   * Makes sure that a rule can take its step, if it has one.
   *
   * @param hasFrom whether it says from at all, be it with no entries
   * @throws BadRequest at the place, if not
   */
  public static void checkUser(
      @Nullable String step, boolean task, boolean hasFrom, String title, Place place) {
    if (step != null && task) {
      throw place.error(title + " has a step, which only a rule has. A task makes no file.");
    }
    if (!hasFrom && ("copy".equals(step) || "javac".equals(step))) {
      throw place.error(
          title + ("copy".equals(step) ? " copies" : " compiles") + ", but has no from.");
    }
  }

  /** The action of a step that has passed the check. */
  public Action action(String step) {
    return switch (step) {
      case "markdown" -> new MarkdownStep(template, lists);
      case "javac" -> new JavacStep(classpath, options);
      default -> new CopyStep();
    };
  }
}
