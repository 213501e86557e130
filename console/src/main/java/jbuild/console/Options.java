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
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.report.GraphFormat;
import jbuild.session.Request;
import jbuild.text.Durations;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** What a command line says. */
final class Options {

  enum Color {
    AUTO,
    ALWAYS,
    NEVER
  }

  boolean watch;
  @Nullable String serve;
  @Nullable Integer port;
  @Nullable String poll;
  Path folder = Path.of("");
  @Nullable String file;
  int jobs = Runtime.getRuntime().availableProcessors();
  boolean keepGoing;
  boolean dryRun;
  boolean rebuild;
  boolean verbose;
  boolean quiet;
  boolean warnings;
  boolean list;
  @Nullable String why;
  @Nullable GraphFormat graph;
  @Nullable String profile;
  boolean clean;
  boolean lint;
  boolean compdb;
  @Nullable StarterProject init;
  @Nullable ShellCompletion completion;
  final SharingOptions sharing = new SharingOptions();
  Color color = Color.AUTO;
  boolean json;
  boolean help;
  boolean version;
  final List<String> words = new ArrayList<>();
  List<String> args = List.of();

  /** About words that are allowed, but were probably meant in another way. */
  final List<String> hints = new ArrayList<>();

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

  /** A shell leaves the tilde of a quoted path, and that of --flag=~/path, as it is. */
  void expandHome() {
    folder = Path.of(HomeFolder.expand(folder.toString()));
    file = file == null ? null : HomeFolder.expand(file);
    serve = serve == null ? null : HomeFolder.expand(serve);
    profile = profile == null ? null : HomeFolder.expand(profile);
    sharing.cache = sharing.cache == null ? null : HomeFolder.expand(sharing.cache);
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
