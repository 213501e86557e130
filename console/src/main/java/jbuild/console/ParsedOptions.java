package jbuild.console;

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
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.session.Request;
import jbuild.text.Durations;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** A parsed command line: the values of its flags, and its other words. */
final class ParsedOptions {
  /** The values of {@code --color}. */
  enum Color {
    AUTO,
    ALWAYS,
    NEVER
  }

  /** The words that are not flags: targets, and variables as name=value. */
  final List<String> words = new ArrayList<>();

  /** The words after {@code --}, which are for tasks. */
  List<String> args = List.of();

  /** Warnings about words that are allowed, but were probably meant in another way. */
  final List<String> hints = new ArrayList<>();

  private final Map<Flag<?>, List<Object>> values = new HashMap<>();

  /** Records that a flag was given, with a value of its type. */
  <T> void add(Flag<T> flag, T value) {
    List<Object> given = new ArrayList<>(getAll(flag));
    given.add(value);
    values.put(flag, given);
  }

  /** Every value that a flag was given, in order. */
  <T> List<T> getAll(Flag<T> flag) {
    List<T> all = new ArrayList<>();
    for (Object value : values.getOrDefault(flag, List.of())) {
      all.add(flag.type().cast(value));
    }
    return all;
  }

  /** The last value that a flag was given, or null if it was not given. */
  <T> @Nullable T get(Flag<T> flag) {
    List<Object> given = values.get(flag);
    return given == null ? null : flag.type().cast(given.get(given.size() - 1));
  }

  /** Whether a flag was given, and not turned off as in {@code --json=false}. */
  boolean has(Flag<?> flag) {
    Object value = get(flag);
    return value instanceof Boolean on ? on : value != null;
  }

  /** Whether any flag that was given has the trait. */
  boolean any(Flag.Trait trait) {
    for (Flag<?> flag : values.keySet()) {
      if (flag.has(trait) && has(flag)) {
        return true;
      }
    }
    return false;
  }

  /** The folder to work in: that of {@code -C}, or the current one. */
  Path folder() {
    return Objects.requireNonNullElse(get(Flags.FOLDER), Path.of(""));
  }

  /** How many jobs may run at once. */
  int jobs() {
    return Objects.requireNonNullElse(get(Flags.JOBS), Runtime.getRuntime().availableProcessors());
  }

  Color color() {
    return Objects.requireNonNullElse(get(Flags.COLOR), Color.AUTO);
  }

  /**
   * How often to poll for changes, or null without {@code --poll}.
   *
   * @throws BadRequest if its value is not a length of time
   */
  @Nullable Duration pollInterval() {
    String poll = get(Flags.POLL);
    if (poll == null) {
      return null;
    }
    return Durations.parse(poll)
        .orElseThrow(
            () ->
                new BadRequest(
                    "--poll takes a time such as 500ms or 2s, but got \"" + poll + "\"."));
  }

  /**
   * Expands a leading {@code ~} in paths. A shell does not do so in quotes, or in --flag=~/path.
   */
  void expandHome() {
    for (Flag<?> flag : Flags.all()) {
      Object value = get(flag);
      if (value != null && flag.has(Flag.Trait.EXPANDS_HOME)) {
        String expanded = HomeFolder.expand(value.toString());
        values.put(flag, List.of(value instanceof Path ? Path.of(expanded) : expanded));
      }
    }
  }

  /** Whether jobs are to run, as opposed to being described or having their outputs removed. */
  boolean runsJobs() {
    return !any(Flag.Trait.RUNS_NO_JOBS);
  }

  /** Whether it asks only for current targets, so that a no-op answer can serve it. */
  boolean isPlainBuild() {
    return runsJobs() && !any(Flag.Trait.NOT_PLAIN);
  }

  /**
   * What it asks of a session.
   *
   * @throws BadRequest if the flags for a cache or a cluster have bad values
   */
  Request request() {
    String why = get(Flags.WHY);
    List<String> targets = new ArrayList<>(why == null ? List.of() : List.of(why));
    Map<String, String> variables = new LinkedHashMap<>();
    for (String word : words) {
      int equals = word.indexOf('=');
      if (equals > 0 && Template.isName(word.substring(0, equals))) {
        variables.put(word.substring(0, equals), word.substring(equals + 1));
      } else {
        targets.add(word);
      }
    }
    Set<Request.Option> chosen = new HashSet<>();
    for (Flag<?> flag : Flags.all()) {
      if (has(flag)) {
        chosen.addAll(flag.requestOptions());
      }
    }
    if (!any(Flag.Trait.KEEPS_TERMINAL)) {
      chosen.add(Request.Option.LEND_TERMINAL);
    }
    if (!has(Flags.JOBS) && runsJobs()) {
      chosen.add(Request.Option.INHERIT_SLOTS);
    }
    return new Request(
        folder(),
        get(Flags.FILE),
        targets,
        variables,
        args,
        jobs(),
        SharingOptions.settings(this),
        chosen);
  }
}
