package jbuild.console;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import jbuild.report.GraphFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.ISetter;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * The flags, in the order of --help, and where each puts its value. They are not annotations, since
 * reading those slows every start.
 */
final class Flags {
  private final CommandSpec spec = CommandSpec.create().name("jbuild");

  private Flags() {}

  /** A description for picocli, which fills in the options as it parses. */
  static CommandSpec into(Options options) {
    Flags flags = new Flags();
    flags.describe();
    flags.building(options);
    flags.tools(options);
    flags.sharing(options.sharing);
    flags.general(options);
    return flags.spec;
  }

  private void describe() {
    spec.usageMessage()
        .customSynopsis("jbuild [options] [target...] [name=value...] [-- args...]")
        .description(
            "%nBuilds what jbuild.toml and Build.java describe, and reruns only what a change affects.%n")
        .footer(
            "",
            "A target is a rule, a task or a file; name=value sets a variable.",
            "Exit codes: 0 built, 1 a job failed or an input is missing,",
            "2 bad flags, build file or target, 130 interrupted.")
        .sortOptions(false);
  }

  private void building(Options o) {
    flag("Build, then keep the targets current.", "-w", "--watch").sets(on -> o.watch = on);
    flag("Watch, and serve DIR with live reload.", "--serve").takes("DIR", dir -> o.serve = dir);
    flag("Serve on this port (default: 8000; 0 picks one).", "--port")
        .takes("N", Integer.class, n -> o.port = n);
    flag("Watch by polling; --poll=2s says how often.", "--poll")
        .takes("TIME", time -> o.poll = time);
    flag("Work in this folder.", "-C").takes("DIR", Path.class, dir -> o.folder = dir);
    flag("Read this build file.", "-f").takes("FILE", file -> o.file = file);
    flag("Jobs at once (default: the number of processors).", "-j", "--jobs")
        .takes("N", int.class, n -> o.jobs = n);
    flag("After a failure, build all that does not need it.", "-k", "--keep-going")
        .sets(on -> o.keepGoing = on);
    flag("Show what would run, and change nothing.", "-n", "--dry-run").sets(on -> o.dryRun = on);
    flag("Run every job, current or not.", "-B", "--rebuild").sets(on -> o.rebuild = on);
    flag("Show each job's commands, and why it ran.", "-v", "--verbose").sets(on -> o.verbose = on);
    flag("Show only errors, and what tasks print.", "-q", "--quiet").sets(on -> o.quiet = on);
    flag("Show again what current jobs printed when they ran.", "--warnings")
        .sets(on -> o.warnings = on);
  }

  private void tools(Options o) {
    flag("List the rules and tasks.", "--list").sets(on -> o.list = on);
    flag("Say why it would run, or why it last did.", "--why")
        .takes("TARGET", target -> o.why = target);
    flag("Print the targets' graph: dot, or --graph=mermaid.", "--graph")
        .takes("FORM", GraphFormat.class, form -> o.graph = form);
    flag("Write the build's times to a .json or .html file.", "--profile")
        .takes("FILE", file -> o.profile = file);
    flag("Remove the targets' outputs, or all of them.", "--clean").sets(on -> o.clean = on);
    flag("Trace every command, and report what rules leave out.", "--lint").sets(on -> o.lint = on);
    flag("Write compile_commands.json.", "--compdb").sets(on -> o.compdb = on);
    flag("Start a project: site, docs, c or java.", "--init")
        .takes("KIND", StarterProject.class, kind -> o.init = kind);
    flag("Print a completion script for bash, zsh or fish.", "--completion")
        .takes("SHELL", ShellCompletion.class, shell -> o.completion = shell);
  }

  private void sharing(SharingOptions o) {
    flag("Share results through a folder or an HTTP server.", "--cache")
        .takes("DIR|URL", place -> o.cache = place);
    flag("How much a folder may hold (default: 10GB).", "--cache-limit")
        .takes("SIZE", size -> o.limit = size);
    flag("Add nothing to the cache.", "--cache-read-only").sets(on -> o.readOnly = on);
    flag("Run commands on grpc://HOST:PORT, or grpcs://.", "--remote")
        .takes("URL", url -> o.remote = url);
    flag("The cluster's instance.", "--remote-instance").takes("NAME", name -> o.instance = name);
    flag("Jobs on the cluster at once (default: 16).", "--remote-jobs")
        .takes("N", Integer.class, n -> o.jobs = n);
    flag("A property that workers must have.", "--remote-platform").collects("K=V", o.platform);
    flag("A header, from an environment variable.", "--remote-header").collects("K=VAR", o.headers);
  }

  private void general(Options o) {
    flag("auto, always or never.", "--color")
        .takes("WHEN", Options.Color.class, when -> o.color = when);
    flag("Print events as JSON, one a line.", "--json").sets(on -> o.json = on);
    flag("Show this text.", "-h", "--help").sets(on -> o.help = on);
    flag("Show the version.", "--version").sets(on -> o.version = on);
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel("<words>")
            .index("0..*")
            .arity("0..1")
            .hidden(true)
            .type(List.class)
            .auxiliaryTypes(String.class)
            .hasInitialValue(false)
            .setter(adding(o.words))
            .build());
  }

  private Flag flag(String description, String... names) {
    return new Flag(OptionSpec.builder(names).description(description).hasInitialValue(false));
  }

  /** With nothing to get the earlier words from, picocli hands over each new one in a list. */
  private static ISetter adding(List<String> words) {
    return new Setter<List<String>>(words::addAll);
  }

  private final class Flag {
    private final OptionSpec.Builder option;

    Flag(OptionSpec.Builder option) {
      this.option = option;
    }

    void sets(Consumer<Boolean> field) {
      spec.addOption(option.type(boolean.class).setter(new Setter<>(field)).build());
    }

    void takes(String label, Consumer<String> field) {
      takes(label, String.class, field);
    }

    <T> void takes(String label, Class<T> type, Consumer<T> field) {
      spec.addOption(option.paramLabel(label).type(type).setter(new Setter<>(field)).build());
    }

    void collects(String label, List<String> words) {
      option.paramLabel(label).type(List.class).auxiliaryTypes(String.class);
      spec.addOption(option.setter(adding(words)).build());
    }
  }

  private record Setter<V>(Consumer<V> field) implements ISetter {
    @Override
    @SuppressWarnings("unchecked") // picocli has converted the value to the flag's type.
    public <T> @Nullable T set(T value) {
      field.accept((V) value);
      return null;
    }
  }
}
