package jbuild.console;

import static jbuild.console.Flag.Trait.EXPANDS_HOME;
import static jbuild.console.Flag.Trait.IMPLIES_WATCH;
import static jbuild.console.Flag.Trait.KEEPS_TERMINAL;
import static jbuild.console.Flag.Trait.NOT_PLAIN;
import static jbuild.console.Flag.Trait.REFUSES_DRY_RUN;
import static jbuild.console.Flag.Trait.REPEATS;
import static jbuild.console.Flag.Trait.RUNS_NO_JOBS;
import static jbuild.console.Flag.taking;
import static jbuild.console.Flag.toggle;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import jbuild.report.GraphFormat;
import jbuild.session.Request.Option;
import org.jspecify.annotations.Nullable;

/**
 * The table of all flags, in the order of {@code --help}. A new flag is declared here alone:
 * parsing, help, completion, the conflicts of tools and the request's options are derived from its
 * entry.
 *
 * <p>Every start loads this class, also one with nothing to do. So it uses no picocli, lambdas or
 * annotations, which are slow in a cold JVM.
 */
final class Flags {
  private static final List<Flag<?>> ALL = new ArrayList<>();

  // Building.
  static final Flag<Boolean> WATCH =
      add(
          toggle("-w", "--watch")
              .withHelp("Build, then keep the targets current.")
              .asTool(1)
              .withTraits(NOT_PLAIN, REFUSES_DRY_RUN, KEEPS_TERMINAL)
              .setting(Option.WATCH));
  static final Flag<String> EXEC =
      add(
          taking(String.class, "COMMAND...", "-x", "--exec")
              .withHelp("Run the rest of the line, and depend on what it reads.")
              .withTraits(NOT_PLAIN, REPEATS));
  static final Flag<String> SERVE =
      add(
          taking(String.class, "DIR", "--serve")
              .withHelp("Watch, and serve DIR with live reload.")
              .withTraits(IMPLIES_WATCH, EXPANDS_HOME));
  static final Flag<Integer> PORT =
      add(
          taking(Integer.class, "N", "--port")
              .withHelp("Serve on this port (default: 8000; 0 picks one)."));
  static final Flag<String> POLL =
      add(
          taking(String.class, "TIME", "--poll")
              .withHelp("Watch by polling; --poll=2s says how often.")
              .withBareValue("250ms")
              .withTraits(IMPLIES_WATCH));
  static final Flag<Path> FOLDER =
      add(
          taking(Path.class, "DIR", "-C")
              .withHelp("Work in this folder.")
              .withTraits(EXPANDS_HOME));
  static final Flag<String> FILE =
      add(
          taking(String.class, "FILE", "-f")
              .withHelp("Read this build file.")
              .withTraits(EXPANDS_HOME));
  static final Flag<Integer> JOBS =
      add(
          taking(Integer.class, "N", "-j", "--jobs")
              .withHelp("Jobs at once (default: the number of processors)."));
  static final Flag<Boolean> KEEP_GOING =
      add(
          toggle("-k", "--keep-going")
              .withHelp("After a failure, build all that does not need it.")
              .setting(Option.KEEP_GOING));
  static final Flag<Boolean> DRY_RUN =
      add(
          toggle("-n", "--dry-run")
              .withHelp("Show what would run, and change nothing.")
              .withTraits(RUNS_NO_JOBS)
              .setting(Option.DRY_RUN));
  static final Flag<Boolean> REBUILD =
      add(
          toggle("-B", "--rebuild")
              .withHelp("Run every job, current or not.")
              .withTraits(NOT_PLAIN)
              .setting(Option.REBUILD));
  static final Flag<Boolean> VERBOSE =
      add(toggle("-v", "--verbose").withHelp("Show each job's commands, and why it ran."));
  static final Flag<Boolean> QUIET =
      add(toggle("-q", "--quiet").withHelp("Show only errors, and what tasks print."));
  static final Flag<Boolean> WARNINGS =
      add(
          toggle("--warnings")
              .withHelp("Show again what current jobs printed when they ran.")
              .withTraits(NOT_PLAIN));

  // Tools and reports.
  static final Flag<Boolean> LIST =
      add(
          toggle("--list")
              .withHelp("List the rules and tasks.")
              .asTool(3)
              .withTraits(RUNS_NO_JOBS));
  static final Flag<String> WHY =
      add(
          taking(String.class, "TARGET", "--why")
              .withHelp("Say why it would run, or why it last did.")
              .asTool(7)
              .withTraits(RUNS_NO_JOBS)
              .setting(Option.DRY_RUN, Option.KEEP_GOING));
  static final Flag<GraphFormat> GRAPH =
      add(
          taking(GraphFormat.class, "FORM", "--graph")
              .withHelp("Print the targets' graph: dot, or --graph=mermaid.")
              .withBareValue("dot")
              .asTool(8)
              .withTraits(RUNS_NO_JOBS)
              .setting(Option.DRY_RUN, Option.KEEP_GOING));
  static final Flag<String> PROFILE =
      add(
          taking(String.class, "FILE", "--profile")
              .withHelp("Write the build's times to a .json or .html file.")
              .withTraits(NOT_PLAIN, EXPANDS_HOME)
              .setting(Option.WHOLE_GRAPH));
  static final Flag<Boolean> CLEAN =
      add(
          toggle("--clean")
              .withHelp("Remove the targets' outputs, or all of them.")
              .asTool(2)
              .withTraits(RUNS_NO_JOBS));
  static final Flag<Boolean> LINT =
      add(
          toggle("--lint")
              .withHelp("Trace every command, and report what rules leave out.")
              .asTool(4)
              .withTraits(NOT_PLAIN, REFUSES_DRY_RUN)
              .setting(Option.LINT, Option.REBUILD));
  static final Flag<Boolean> COMPDB =
      add(
          toggle("--compdb")
              .withHelp("Write compile_commands.json.")
              .asTool(5)
              .withTraits(RUNS_NO_JOBS, REFUSES_DRY_RUN)
              .setting(Option.DRY_RUN, Option.KEEP_GOING, Option.REBUILD, Option.EVERY_RULE));
  static final Flag<StarterProject> INIT =
      add(
          taking(StarterProject.class, "KIND", "--init")
              .withHelp("Start a project: site, docs, latex, typst, c or java.")
              .asTool(6)
              .withTraits(RUNS_NO_JOBS, REFUSES_DRY_RUN));
  static final Flag<ShellCompletion> COMPLETION =
      add(
          taking(ShellCompletion.class, "SHELL", "--completion")
              .withHelp("Print a completion script for bash, zsh or fish.")
              .withTraits(NOT_PLAIN));

  // Caches and clusters.
  static final Flag<String> CACHE =
      add(
          taking(String.class, "DIR|URL", "--cache")
              .withHelp("Share results through a folder or an HTTP server.")
              .withTraits(EXPANDS_HOME));
  static final Flag<String> CACHE_LIMIT =
      add(
          taking(String.class, "SIZE", "--cache-limit")
              .withHelp("How much a folder may hold (default: 10GB)."));
  static final Flag<Boolean> CACHE_READ_ONLY =
      add(toggle("--cache-read-only").withHelp("Add nothing to the cache."));
  static final Flag<String> REMOTE =
      add(
          taking(String.class, "URL", "--remote")
              .withHelp("Run commands on grpc://HOST:PORT, or grpcs://."));
  static final Flag<String> REMOTE_INSTANCE =
      add(taking(String.class, "NAME", "--remote-instance").withHelp("The cluster's instance."));
  static final Flag<Integer> REMOTE_JOBS =
      add(
          taking(Integer.class, "N", "--remote-jobs")
              .withHelp("Jobs on the cluster at once (default: 16)."));
  static final Flag<String> REMOTE_PLATFORM =
      add(
          taking(String.class, "K=V", "--remote-platform")
              .withHelp("A property that workers must have.")
              .withTraits(REPEATS));
  static final Flag<String> REMOTE_HEADER =
      add(
          taking(String.class, "K=VAR", "--remote-header")
              .withHelp("A header, from an environment variable.")
              .withTraits(REPEATS));

  // General.
  static final Flag<ParsedOptions.Color> COLOR =
      add(taking(ParsedOptions.Color.class, "WHEN", "--color").withHelp("auto, always or never."));
  static final Flag<Boolean> JSON =
      add(
          toggle("--json")
              .withHelp("Print events as JSON, one a line.")
              .withTraits(KEEPS_TERMINAL));
  static final Flag<Boolean> HELP =
      add(toggle("-h", "--help").withHelp("Show this text.").withTraits(NOT_PLAIN));
  static final Flag<Boolean> VERSION =
      add(toggle("--version").withHelp("Show the version.").withTraits(NOT_PLAIN));

  private Flags() {}

  private static <T> Flag<T> add(Flag<T> flag) {
    ALL.add(flag);
    return flag;
  }

  static List<Flag<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  /** The flag with this short or long name, if there is one. */
  static @Nullable Flag<?> named(String name) {
    for (Flag<?> flag : ALL) {
      if (flag.names().contains(name)) {
        return flag;
      }
    }
    return null;
  }
}
