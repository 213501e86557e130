package jbuild.buildjava;

import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import jbuild.action.Action;
import jbuild.environment.HomeFolder;
import jbuild.errors.Place;
import jbuild.files.Glob;
import jbuild.model.Origin;
import jbuild.model.RuleSetting;
import jbuild.rulebuilder.DefinitionBuilder;
import jbuild.rulebuilder.RuleBuilder;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** The API's {@link jbuild.api.Rule}: each method passes its arguments on to the rule builder. */
final class JavaRule implements jbuild.api.Rule {
  private final UserCode code;
  private final Place place;
  private final RuleBuilder builder;
  private final String name;
  private @Nullable JavaJobFinder finder;

  JavaRule(UserCode code, String name, Place place, boolean task) {
    this.code = code;
    this.place = place;
    this.name = name;
    this.builder = new RuleBuilder(name, place, task);
  }

  /**
   * Reads entries as in {@code needs}: a text as a pattern with placeholders, a path as just that
   * file.
   */
  static List<Template> templates(Object[] entries, Place at, UserCode code) {
    return ApiArguments.flatten(entries).stream()
        .map(
            entry ->
                entry instanceof CharSequence text
                    ? Template.parse(text.toString(), at)
                    : Template.plain(Glob.forName(code.written(entry)), at))
        .toList();
  }

  private Template path(Object path) {
    if (path instanceof CharSequence text) {
      return Template.parse(text.toString(), place);
    }
    String file = code.written(path);
    return Template.plain(HomeFolder.begins(file) ? "./" + file : file, place);
  }

  private <T> JavaRule set(RuleSetting<T> key, T value) {
    builder.set(key, value);
    return this;
  }

  private JavaRule add(RuleSetting.WithDefault<List<Template>> key, Object[] entries) {
    builder.add(key, templates(entries, place, code));
    return this;
  }

  @Override
  public JavaRule from(Object... inputs) {
    return add(RuleSetting.FROM, inputs);
  }

  @Override
  public JavaRule to(Object... outputs) {
    return add(RuleSetting.TO, outputs);
  }

  @Override
  public JavaRule matching(Predicate<String> passes) {
    return set(
        RuleSetting.MATCHING,
        candidate -> {
          try {
            return passes.test(code.names().from(code.folder().name(), candidate));
          } catch (RuntimeException e) {
            throw place.error(
                "the test of "
                    + builder.title()
                    + " failed on "
                    + candidate
                    + ": "
                    + code.describe(e));
          }
        });
  }

  @Override
  public JavaRule needs(Object... inputs) {
    return add(RuleSetting.NEEDS, inputs);
  }

  @Override
  public JavaRule after(Object... inputs) {
    return add(RuleSetting.AFTER, inputs);
  }

  @Override
  public JavaRule depfile(Object path) {
    return set(RuleSetting.DEPFILE, path(path));
  }

  @Override
  public JavaRule env(String variable, String value) {
    builder.put(RuleSetting.ENV, variable, Template.parse(value, place));
    return this;
  }

  @Override
  public JavaRule env(String variable) {
    builder.add(RuleSetting.TRACKED_ENV, List.of(variable));
    return this;
  }

  @Override
  public JavaRule cwd(Object folder) {
    return set(RuleSetting.CWD, path(folder));
  }

  @Override
  public JavaRule timeout(Duration limit) {
    return set(RuleSetting.TIMEOUT, limit);
  }

  @Override
  public JavaRule retries(int count) {
    return set(RuleSetting.RETRIES, (long) count);
  }

  @Override
  public JavaRule pool(String name) {
    return set(RuleSetting.POOL, name);
  }

  @Override
  public JavaRule priority(int level) {
    return set(RuleSetting.PRIORITY, (long) level);
  }

  @Override
  public JavaRule dotfiles(boolean match) {
    return set(RuleSetting.DOTFILES, match);
  }

  @Override
  public JavaRule cancel(boolean allowed) {
    return set(RuleSetting.CANCEL, allowed);
  }

  @Override
  public JavaRule cache(boolean allowed) {
    return set(RuleSetting.CACHE, allowed);
  }

  @Override
  public JavaRule remote(boolean allowed) {
    return set(RuleSetting.REMOTE, allowed);
  }

  @Override
  public JavaRule each(boolean perFile) {
    return set(RuleSetting.EACH, perFile);
  }

  @Override
  public JavaRule once(boolean skip) {
    return set(RuleSetting.ONCE, skip);
  }

  /** With null the task stays a plain one. */
  @Override
  public JavaRule service(@Nullable String readyText) {
    return readyText == null
        ? set(RuleSetting.SERVICE, false)
        : set(RuleSetting.SERVICE, true).set(RuleSetting.READY, readyText);
  }

  @Override
  public JavaRule help(String text) {
    return set(RuleSetting.HELP, text);
  }

  @Override
  public JavaRule trace(boolean on) {
    return set(RuleSetting.TRACE, on);
  }

  @Override
  public JavaRule incremental(boolean on) {
    return set(RuleSetting.INCREMENTAL, on);
  }

  @Override
  public JavaRule jobserver(boolean on) {
    return set(RuleSetting.JOBSERVER, on);
  }

  @Override
  public JavaRule step(String step) {
    return set(RuleSetting.STEP, step);
  }

  @Override
  public JavaRule template(Object path) {
    return set(RuleSetting.TEMPLATE, path(path));
  }

  @Override
  public JavaRule list(String name, Object... pages) {
    builder.put(RuleSetting.LISTS, name, templates(pages, place, code));
    return this;
  }

  @Override
  public JavaRule classpath(Object... entries) {
    return ApiArguments.flatten(entries).isEmpty() ? this : add(RuleSetting.CLASSPATH, entries);
  }

  @Override
  public JavaRule options(String... words) {
    return words.length == 0 ? this : add(RuleSetting.OPTIONS, words);
  }

  @Override
  public JavaRule run(String... commands) {
    return set(RuleSetting.RUN, templates(commands, place, code));
  }

  @Override
  public JavaRule run(Action body) {
    builder.code(() -> new JavaAction(code, code.fingerprint(body), body::run));
    return this;
  }

  @Override
  public JavaRule batch(int most, Batch body) {
    if (most < 1) {
      throw place.error(builder.title() + " needs batches of 1 or more jobs.");
    }
    builder.code(
        () -> new JavaAction(code, code.fingerprint(body), new JobBatches(most, body)::join));
    return this;
  }

  @Override
  public <V> JavaRule jobs(Finder<V> finding, ValueAction<V> body) {
    JavaJobFinder made = new JavaJobFinder(code, code.folder().qualify(name), finding);
    finder = made;
    // The finder is part of the fingerprint as an oracle is: by the code of the values that it may
    // give.
    builder.code(
        () ->
            new JavaAction(
                code,
                code.fingerprint(List.of(body, made)),
                job -> body.run(job, made.valueOf(job))));
    return set(RuleSetting.JOB_FINDER, made.oracleName());
  }

  void addTo(DefinitionBuilder definition, Origin origin) {
    definition.add(builder.build(origin));
    if (finder != null) {
      definition.oracle(finder.oracleName(), finder.toDefinition());
    }
  }
}
