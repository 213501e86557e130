package jbuild.buildjava;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import jbuild.buildjava.bytecode.CodeFingerprint;
import jbuild.environment.Environment;
import jbuild.environment.HomeFolder;
import jbuild.errors.Place;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.rules.Action;
import jbuild.rules.Origin;
import jbuild.rules.Rule;
import jbuild.shell.CommandTemplate;
import jbuild.steps.ShellAction;
import jbuild.steps.StepKeys;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** A rule as a Java build declares it, call by call. */
final class JavaRule implements jbuild.api.Rule {
  private final UserCode code;
  private final String name;
  private final Place place;
  private final boolean task;
  private final List<Template> from = new ArrayList<>();
  private final List<Template> to = new ArrayList<>();
  private final List<Template> needs = new ArrayList<>();
  private final List<Template> after = new ArrayList<>();
  private final SortedMap<String, Template> env = new TreeMap<>();
  private final List<String> inherited = new ArrayList<>();
  private @Nullable Predicate<String> test;
  private @Nullable Template depfile;
  private @Nullable Template cwd;
  private @Nullable Duration timeout;
  private @Nullable String pool;
  private @Nullable String ready;
  private @Nullable Supplier<jbuild.rules.Action> action;
  private @Nullable String stepName;
  private @Nullable Template template;
  private final SortedMap<String, List<Template>> lists = new TreeMap<>();
  private final List<Template> classpath = new ArrayList<>();
  private final List<Template> options = new ArrayList<>();
  private boolean hasFrom;
  private boolean trace;
  private int retries;
  private int priority;
  private boolean dotfiles;
  private boolean cancel = true;
  private boolean cache = true;
  private boolean remote = true;
  private boolean once;
  private String help = "";

  JavaRule(UserCode code, String name, Place place, boolean task) {
    this.code = code;
    this.name = name;
    this.place = place;
    this.task = task;
  }

  static List<Template> templates(Object[] entries, Place at, Names names) {
    return ApiArguments.flatten(entries).stream()
        .map(
            entry ->
                entry instanceof CharSequence text
                    ? Template.parse(text.toString(), at)
                    : Template.plain(Glob.literal(ApiArguments.name(entry, names)), at))
        .toList();
  }

  private Template path(Object path) {
    if (path instanceof CharSequence text) {
      return Template.parse(text.toString(), place);
    }
    String file = ApiArguments.name(path, code.names());
    return Template.plain(HomeFolder.begins(file) ? "./" + file : file, place);
  }

  private void check(boolean holds, String otherwise) {
    if (!holds) {
      throw place.error(title() + " " + otherwise);
    }
  }

  private String title() {
    return (task ? "task" : "rule") + " \"" + name + "\"";
  }

  private JavaRule add(List<Template> list, Object[] entries) {
    list.addAll(templates(entries, place, code.names()));
    return this;
  }

  @Override
  public JavaRule from(Object... inputs) {
    check(!task, "cannot have from. A task lists its inputs in needs.");
    hasFrom = true;
    return add(from, inputs);
  }

  @Override
  public JavaRule to(Object... outputs) {
    check(!task, "cannot have to. What makes files is a rule.");
    return add(to, outputs);
  }

  @Override
  public JavaRule matching(Predicate<String> passes) {
    check(!task, "cannot have matching. What makes files is a rule.");
    test =
        candidate -> {
          try {
            return passes.test(candidate);
          } catch (RuntimeException e) {
            throw place.error(
                "the test of rule \""
                    + name
                    + "\" failed on "
                    + candidate
                    + ": "
                    + code.describe(e));
          }
        };
    return this;
  }

  @Override
  public JavaRule needs(Object... inputs) {
    return add(needs, inputs);
  }

  @Override
  public JavaRule after(Object... inputs) {
    return add(after, inputs);
  }

  @Override
  public JavaRule depfile(Object path) {
    depfile = path(path);
    return this;
  }

  @Override
  public JavaRule env(String variable, String value) {
    check(Environment.isName(variable), "cannot set \"" + variable + "\", which is no name.");
    env.put(variable, Template.parse(value, place));
    return this;
  }

  @Override
  public JavaRule env(String variable) {
    check(Environment.isName(variable), "cannot track \"" + variable + "\", which is no name.");
    inherited.add(variable);
    return this;
  }

  @Override
  public JavaRule cwd(Object folder) {
    cwd = path(folder);
    return this;
  }

  @Override
  public JavaRule timeout(Duration limit) {
    check(limit.toMillis() > 0, "needs a timeout of a millisecond or more.");
    timeout = limit;
    return this;
  }

  @Override
  public JavaRule retries(int count) {
    check(count >= 0, "cannot have fewer than 0 retries.");
    retries = count;
    return this;
  }

  @Override
  public JavaRule pool(String poolName) {
    pool = poolName;
    return this;
  }

  @Override
  public JavaRule priority(int level) {
    priority = level;
    return this;
  }

  @Override
  public JavaRule dotfiles(boolean match) {
    dotfiles = match;
    return this;
  }

  @Override
  public JavaRule cancel(boolean allowed) {
    cancel = allowed;
    return this;
  }

  @Override
  public JavaRule cache(boolean allowed) {
    cache = allowed;
    return this;
  }

  @Override
  public JavaRule remote(boolean allowed) {
    remote = allowed;
    return this;
  }

  @Override
  public JavaRule once(boolean skip) {
    check(task, "cannot have once. A rule always runs just when it has to.");
    once = skip;
    return this;
  }

  @Override
  public JavaRule service(String readyText) {
    check(task, "cannot be a service. Make it a task.");
    ready = readyText;
    return this;
  }

  @Override
  public JavaRule help(String text) {
    help = text;
    return this;
  }

  @Override
  public JavaRule run(Action body) {
    return does(
        () ->
            new JavaAction(
                code, CodeFingerprint.of(body, code.program(), code.names()), body::run));
  }

  @Override
  public JavaRule run(String... commands) {
    return does(
        () ->
            new ShellAction(
                Stream.of(commands)
                    .map(text -> new CommandTemplate(Template.parse(text, place)))
                    .toList()));
  }

  @Override
  public JavaRule step(String step) {
    stepName = step;
    return does(() -> stepKeys().action(step));
  }

  private StepKeys stepKeys() {
    return new StepKeys(
        template, new TreeMap<>(lists), List.copyOf(classpath), List.copyOf(options));
  }

  @Override
  public JavaRule template(Object path) {
    template = path(path);
    return this;
  }

  @Override
  public JavaRule list(String listName, Object... pages) {
    lists.put(listName, templates(pages, place, code.names()));
    return this;
  }

  @Override
  public JavaRule classpath(Object... entries) {
    return add(classpath, entries);
  }

  @Override
  public JavaRule options(String... words) {
    Stream.of(words).forEach(word -> options.add(Template.parse(word, place)));
    return this;
  }

  @Override
  public JavaRule trace(boolean on) {
    trace = on;
    return this;
  }

  @Override
  public JavaRule batch(int most, Batch body) {
    check(most >= 1, "needs batches of 1 or more jobs.");
    return does(
        () ->
            new JavaAction(
                code,
                CodeFingerprint.of(body, code.program(), code.names()),
                new JobBatches(most, body)::join));
  }

  private JavaRule does(Supplier<jbuild.rules.Action> what) {
    check(action == null, "has two actions. Keep one of them.");
    action = what;
    return this;
  }

  Rule toRule(Origin origin) {
    stepKeys().check(stepName, title(), place);
    StepKeys.checkUser(stepName, task, hasFrom, title(), place);
    check(task || action != null, "has no action. End it with run. An alias is a task.");
    check(
        test == null || from.isEmpty(),
        "has both matching and from. Exclude inputs with ! instead.");
    List<Template> outputs =
        test != null && to.isEmpty() ? List.of(Template.parse("**", place)) : to;
    return new Rule(
        name,
        place,
        origin,
        task,
        new Rule.Paths(
            List.copyOf(from),
            List.copyOf(outputs),
            List.copyOf(needs),
            List.copyOf(after),
            dotfiles,
            test,
            List.of()),
        action == null ? null : action.get(),
        new Rule.Setting(depfile, cwd, new TreeMap<>(env), List.copyOf(inherited), trace),
        new Rule.Policy(
            timeout, retries, pool, priority, once, cancel, cache, remote, ready, help));
  }
}
