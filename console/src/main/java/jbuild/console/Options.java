package jbuild.console;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.report.Drawing;
import jbuild.session.Request;
import jbuild.text.BadRequest;
import jbuild.text.Durations;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What a command line says. */
@Command(
    name = "jbuild",
    customSynopsis = "jbuild [options] [target...] [name=value...] [-- args...]",
    description =
        "%nBuilds what jbuild.toml and Build.java describe, and reruns only what a change affects.%n",
    footer = {
      "",
      "A target is a rule, a task or a file; name=value sets a variable.",
      "Exit codes: 0 built, 1 a job failed or an input is missing,",
      "2 bad flags, build file or target, 130 interrupted."
    },
    separator = " ",
    sortOptions = false)
final class Options {

  enum Color {
    AUTO,
    ALWAYS,
    NEVER
  }

  @Option(
      names = {"-w", "--watch"},
      description = "Build, then keep the targets current.")
  boolean watch;

  @Option(
      names = "--serve",
      paramLabel = "DIR",
      description = "Watch, and serve DIR with live reload.")
  @Nullable String serve;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Serve on this port (default: 8000; 0 picks one).")
  @Nullable Integer port;

  @Option(
      names = "--poll",
      paramLabel = "TIME",
      description = "Watch by polling; --poll=2s says how often.")
  @Nullable String poll;

  @Option(names = "-C", paramLabel = "DIR", description = "Work in this folder.")
  Path folder = Path.of("");

  @Option(names = "-f", paramLabel = "FILE", description = "Read this build file.")
  @Nullable String file;

  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "N",
      description = "Jobs at once (default: the number of processors).")
  int jobs = Runtime.getRuntime().availableProcessors();

  @Option(
      names = {"-k", "--keep-going"},
      description = "After a failure, build all that does not need it.")
  boolean keepGoing;

  @Option(
      names = {"-n", "--dry-run"},
      description = "Show what would run, and change nothing.")
  boolean dryRun;

  @Option(
      names = {"-B", "--rebuild"},
      description = "Run every job, current or not.")
  boolean rebuild;

  @Option(
      names = {"-v", "--verbose"},
      description = "Show each job's commands, and why it ran.")
  boolean verbose;

  @Option(
      names = {"-q", "--quiet"},
      description = "Show only errors, and what tasks print.")
  boolean quiet;

  @Option(names = "--warnings", description = "Show again what current jobs printed when they ran.")
  boolean warnings;

  @Option(names = "--list", description = "List the rules and tasks.")
  boolean list;

  @Option(
      names = "--why",
      paramLabel = "TARGET",
      description = "Say why it would run, or why it last did.")
  @Nullable String why;

  @Option(
      names = "--graph",
      paramLabel = "FORM",
      description = "Print the targets' graph: dot, or --graph=mermaid.")
  @Nullable Drawing graph;

  @Option(
      names = "--profile",
      paramLabel = "FILE",
      description = "Write the build's times to a .json or .html file.")
  @Nullable String profile;

  @Option(names = "--clean", description = "Remove the targets' outputs, or all of them.")
  boolean clean;

  @Option(names = "--lint", description = "Trace every command, and report what rules leave out.")
  boolean lint;

  @Option(names = "--compdb", description = "Write compile_commands.json.")
  boolean compdb;

  @Option(
      names = "--init",
      paramLabel = "KIND",
      description = "Start a project: site, docs, c or java.")
  @Nullable Starter init;

  @Option(
      names = "--completion",
      paramLabel = "SHELL",
      description = "Print a completion script for bash, zsh or fish.")
  @Nullable Completion completion;

  @CommandLine.Mixin SharingOptions sharing = new SharingOptions();

  @Option(names = "--color", paramLabel = "WHEN", description = "auto, always or never.")
  Color color = Color.AUTO;

  @Option(names = "--json", description = "Print events as JSON, one a line.")
  boolean json;

  @Option(
      names = {"-h", "--help"},
      description = "Show this text.")
  boolean help;

  @Option(names = "--version", description = "Show the version.")
  boolean version;

  @Parameters(hidden = true)
  List<String> words = new ArrayList<>();

  List<String> args = List.of();

  /** About words that are allowed, but were probably meant in another way. */
  final List<String> doubts = new ArrayList<>();

  @Nullable Duration pollInterval() {
    if (poll == null) {
      return null;
    }
    return Durations.parse(poll)
        .orElseThrow(
            () ->
                new BadRequest(
                    "--poll takes a time such as 500ms or 2s, but got \"" + poll + "\"."));
  }

  private static <T> void addIf(boolean wanted, T item, Collection<T> items) {
    if (wanted) {
      items.add(item);
    }
  }

  /** Whether jobs are to run, as opposed to being looked at or cleaned up after. */
  boolean builds() {
    return !(init != null || compdb || dryRun || clean || list || why != null || graph != null);
  }

  Request request() {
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
    boolean looks = why != null || graph != null || compdb;
    addIf(compdb, Request.Option.EVERY_RULE, chosen);
    addIf(keepGoing || looks, Request.Option.KEEP_GOING, chosen);
    addIf(dryRun || looks, Request.Option.DRY_RUN, chosen);
    addIf(rebuild || lint || compdb, Request.Option.REBUILD, chosen);
    addIf(lint, Request.Option.LINT, chosen);
    addIf(watch, Request.Option.WATCH, chosen);
    addIf(!watch && !json, Request.Option.LEND_TERMINAL, chosen);
    return new Request(
        folder, file, targets, variables, args, jobs, sharing.settings(folder), chosen);
  }
}
