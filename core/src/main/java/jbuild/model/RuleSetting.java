package jbuild.model;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import jbuild.text.Template;

/**
 * The keys that a rule or a task can have. A new key is declared here and nowhere else: jbuild.toml
 * reads it by its word and its type, and Build.java needs one method that sets it.
 *
 * <p>A key reruns jobs when it changes only if it is part of their rule's fingerprint, which the
 * plan's {@code RuleFingerprint} works out.
 *
 * @param <T> the type of its value
 */
public sealed class RuleSetting<T> {
  /** How a value is written, which decides how it is read and checked. */
  public enum Type {
    /** One text with placeholders, or a list of them. */
    TEMPLATES,
    /** As {@link #TEMPLATES}, but a number or a truth value counts as its text. */
    WORDS,
    /** One text with placeholders. */
    TEMPLATE,
    /** One plain text. */
    TEXT,
    FLAG,
    NUMBER,
    /** A number that is 0 or more. */
    COUNT,
    DURATION,
    /** A table of lists of patterns. */
    NAMED_LISTS,
    /** A table of environment variables with their values. */
    ENVIRONMENT,
    /** A list of the names of environment variables. */
    ENVIRONMENT_NAMES,
    /** A value that jbuild.toml cannot give. */
    INTERNAL
  }

  /** Whether rules may have a key, or tasks, or both. */
  public enum Scope {
    RULE,
    TASK,
    BOTH
  }

  /**
   * A key that has a value even where a rule does not set it.
   *
   * @param <T> the type of its value
   */
  public static final class WithDefault<T> extends RuleSetting<T> {
    final T fallback;

    private WithDefault(String word, Type type, Scope scope, T fallback) {
      super(word, type, scope);
      this.fallback = fallback;
    }
  }

  private static final List<RuleSetting<?>> ALL = new ArrayList<>();

  public static final WithDefault<List<Template>> FROM = templates("from", Scope.BOTH);
  public static final WithDefault<List<Template>> TO = templates("to", Scope.RULE);
  public static final RuleSetting<String> STEP = new RuleSetting<>("step", Type.TEXT, Scope.RULE);
  public static final RuleSetting<Template> TEMPLATE =
      new RuleSetting<>("template", Type.TEMPLATE, Scope.RULE);
  public static final WithDefault<Map<String, List<Template>>> LISTS =
      new WithDefault<>("lists", Type.NAMED_LISTS, Scope.RULE, Map.of());
  public static final WithDefault<List<Template>> CLASSPATH = templates("classpath", Scope.RULE);
  public static final WithDefault<List<Template>> OPTIONS =
      new WithDefault<>("options", Type.WORDS, Scope.RULE, List.of());

  public static final WithDefault<Boolean> EACH = flag("each", Scope.TASK, false);
  public static final WithDefault<Boolean> ONCE = flag("once", Scope.TASK, false);
  public static final WithDefault<Boolean> SERVICE = flag("service", Scope.TASK, false);
  public static final WithDefault<String> READY =
      new WithDefault<>("ready", Type.TEXT, Scope.TASK, "");

  public static final WithDefault<List<Template>> NEEDS = templates("needs", Scope.BOTH);
  public static final WithDefault<List<Template>> AFTER = templates("after", Scope.BOTH);
  public static final WithDefault<List<Template>> RUN = templates("run", Scope.BOTH);
  public static final RuleSetting<Template> DEPFILE =
      new RuleSetting<>("depfile", Type.TEMPLATE, Scope.BOTH);
  public static final WithDefault<Map<String, Template>> ENV =
      new WithDefault<>("env", Type.ENVIRONMENT, Scope.BOTH, Map.of());

  /** The other form of {@code env}: inherited variables whose change reruns the jobs. */
  public static final WithDefault<List<String>> TRACKED_ENV =
      new WithDefault<>("env", Type.ENVIRONMENT_NAMES, Scope.BOTH, List.of());

  public static final RuleSetting<Template> CWD =
      new RuleSetting<>("cwd", Type.TEMPLATE, Scope.BOTH);
  public static final RuleSetting<Duration> TIMEOUT =
      new RuleSetting<>("timeout", Type.DURATION, Scope.BOTH);
  public static final WithDefault<Long> RETRIES =
      new WithDefault<>("retries", Type.COUNT, Scope.BOTH, 0L);
  public static final RuleSetting<String> POOL = new RuleSetting<>("pool", Type.TEXT, Scope.BOTH);
  public static final WithDefault<String> HELP =
      new WithDefault<>("help", Type.TEXT, Scope.BOTH, "");
  public static final WithDefault<Long> PRIORITY =
      new WithDefault<>("priority", Type.NUMBER, Scope.BOTH, 0L);
  public static final WithDefault<Boolean> CANCEL = flag("cancel", Scope.BOTH, true);
  public static final WithDefault<Boolean> DOTFILES = flag("dotfiles", Scope.BOTH, false);
  public static final WithDefault<Boolean> TRACE = flag("trace", Scope.BOTH, false);
  public static final WithDefault<Boolean> INCREMENTAL = flag("incremental", Scope.RULE, false);
  public static final WithDefault<Boolean> JOBSERVER = flag("jobserver", Scope.BOTH, false);
  public static final WithDefault<Boolean> CACHE = flag("cache", Scope.BOTH, true);
  public static final WithDefault<Boolean> REMOTE = flag("remote", Scope.BOTH, true);

  /** Only in Build.java: which of the names that match {@code to} the rule makes on demand. */
  public static final RuleSetting<Predicate<String>> MATCHING =
      new RuleSetting<>("matching", Type.INTERNAL, Scope.RULE);

  /**
   * Only in Build.java: the name of the oracle whose answer is the rule's list of {@link
   * ComputedJob}s.
   */
  public static final RuleSetting<String> JOB_FINDER =
      new RuleSetting<>("jobs", Type.INTERNAL, Scope.RULE);

  /** Only for a Ninja file: the rule's jobs, which it spells out. */
  public static final WithDefault<List<ListedJob>> LISTED_JOBS =
      new WithDefault<>("build", Type.INTERNAL, Scope.RULE, List.of());

  /** Only for {@code -x}: what stands for the job in place of its task's name. */
  public static final RuleSetting<String> TARGET =
      new RuleSetting<>("target", Type.INTERNAL, Scope.TASK);

  /** Its position among a rule's values. */
  final int index = ALL.size();

  private final String word;
  private final Type type;
  private final Scope scope;

  private RuleSetting(String word, Type type, Scope scope) {
    this.word = word;
    this.type = type;
    this.scope = scope;
    ALL.add(this);
  }

  private static WithDefault<List<Template>> templates(String word, Scope scope) {
    return new WithDefault<>(word, Type.TEMPLATES, scope, List.of());
  }

  private static WithDefault<Boolean> flag(String word, Scope scope, boolean fallback) {
    return new WithDefault<>(word, Type.FLAG, scope, fallback);
  }

  /** Every key, in the order in which messages list them. */
  public static List<RuleSetting<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  /** Its name in jbuild.toml and in messages. */
  public String word() {
    return word;
  }

  /** How its value is written. */
  public Type type() {
    return type;
  }

  /** Whether a task, or else a rule, may have it. */
  public boolean isFor(boolean task) {
    return scope != (task ? Scope.RULE : Scope.TASK);
  }
}
