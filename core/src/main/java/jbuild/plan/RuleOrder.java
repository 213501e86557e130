package jbuild.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import jbuild.action.Action;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.files.BuildFolder;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.shell.CommandTemplate;
import jbuild.shell.IndirectProgram;
import jbuild.shell.ShellCommand;
import jbuild.text.Template;
import jbuild.variables.Variables;

/**
 * Which rules may wait for which others, by what they declare. It keeps a dependency that jbuild
 * adds by itself from closing a cycle. For any thread.
 */
public final class RuleOrder {
  /** Stands in for a value that is known only for a single job, or once a command has run. */
  private static final String UNKNOWN = "\0";

  private final RuleResolver resolver;
  private final Variables variables;
  private final Names names;
  private final Map<ResolvedRule, Set<ResolvedRule>> direct = new ConcurrentHashMap<>();
  private final Map<ResolvedRule, Set<ResolvedRule>> all = new ConcurrentHashMap<>();

  RuleOrder(RuleResolver resolver, Variables variables, Names names) {
    this.resolver = resolver;
    this.variables = variables;
    this.names = names;
  }

  /** Whether a job of one rule may be, or may wait for, a job of another. */
  public boolean mayWaitFor(ResolvedRule rule, ResolvedRule other) {
    return all.computeIfAbsent(rule, this::reachableFrom).contains(other);
  }

  /** Whether a step's rule can depend on files that it does not name, without closing a cycle. */
  public boolean mayAdd(ResolvedRule step, FileSet files) {
    return resolver.upstream(files).stream().allMatch(maker -> mayAdd(step, maker));
  }

  /**
   * Whether a step's rule can depend on another rule's outputs without closing a cycle. Two steps
   * of one kind could each find the other's outputs, so only the one that is declared later may
   * wait.
   */
  public boolean mayAdd(ResolvedRule step, ResolvedRule maker) {
    Action action = step.rule().action();
    return !mayWaitFor(maker, step)
        && resolver.all().stream()
            .dropWhile(resolvedRule -> resolvedRule != step)
            .filter(later -> mayWaitFor(maker, later) && !mayWaitFor(step, later))
            .map(later -> later.rule().action())
            .noneMatch(
                other ->
                    other != null
                        && action != null
                        && other.oracles().keySet().equals(action.oracles().keySet()));
  }

  private Set<ResolvedRule> reachableFrom(ResolvedRule top) {
    Set<ResolvedRule> found = new HashSet<>(Set.of(top));
    Deque<ResolvedRule> todo = new ArrayDeque<>();
    for (ResolvedRule next = top; next != null; next = todo.poll()) {
      direct.computeIfAbsent(next, this::named).stream().filter(found::add).forEach(todo::add);
    }
    return found;
  }

  /** The rules that a rule names, or that may make a file which it names. */
  private Set<ResolvedRule> named(ResolvedRule resolvedRule) {
    Rule rule = resolvedRule.rule();
    List<Template> entries = new ArrayList<>(rule.get(RuleSetting.FROM));
    entries.addAll(rule.get(RuleSetting.NEEDS));
    entries.addAll(rule.get(RuleSetting.AFTER));
    if (rule.action() != null && rule.action().findsInputs()) {
      entries.addAll(rule.action().templates());
    }
    Set<ResolvedRule> found = new HashSet<>();
    entries.forEach(entry -> addMakers(entry, text -> patterns(text, rule.folder()), found));
    if (rule.action() != null && !rule.action().findsInputs()) {
      for (Template command : rule.action().templates()) {
        addMakers(command, text -> programs(text, rule), found);
      }
    }
    return found;
  }

  private void addMakers(
      Template entry, Function<Template, List<String>> fill, Set<ResolvedRule> found) {
    try {
      fill.apply(entry).forEach(pattern -> addMakers(pattern, entry, found));
    } catch (BadRequest e) {
      // It names no file, and its own job reports that if it matters.
    }
  }

  /** The programs that a command names by a path which is the same for all its jobs. */
  private List<String> programs(Template text, Rule rule) {
    Template cwd = rule.find(RuleSetting.CWD);
    ShellCommand command = new CommandTemplate(text).expand(valuesIn(rule.folder()));
    String folder =
        rule.folder()
            .path(cwd == null ? "." : HomeFolder.expand(cwd.join(valuesIn(rule.folder()))));
    return Stream.concat(
            command.programs().stream(),
            ShellCommand.indirectPrograms(List.of(command)).stream().map(IndirectProgram::name))
        .filter(name -> name.contains("/"))
        .map(name -> name.startsWith("/") ? name : folder + "/" + name)
        .filter(path -> !path.contains(UNKNOWN))
        .map(Glob::forName)
        .toList();
  }

  private Function<Template.Placeholder, List<String>> valuesIn(BuildFolder folder) {
    return placeholder -> {
      String name = Variables.nameIn(folder, placeholder.name());
      return placeholder.belongsToJob() || variables.runsCommand(name)
          ? List.of(UNKNOWN)
          : variables.value(name);
    };
  }

  private void addMakers(String pattern, Template entry, Set<ResolvedRule> found) {
    ResolvedRule named = resolver.get(pattern);
    if (named != null) {
      found.add(named);
    } else if (!pattern.startsWith("!")) {
      List<Glob> globs = new ArrayList<>();
      for (Glob glob : Glob.parseAt(pattern, entry.place(), names)) {
        if (glob.literal() != null) {
          globs.addAll(List.of(glob, glob.contents()));
        } else if (!glob.startsDeep() || !entry.placeholders().isEmpty()) {
          globs.add(Names.isFolder(pattern) ? glob.contents() : glob);
        }
      }
      resolver.all().stream()
          .filter(resolvedRule -> resolvedRule.mayMake(globs))
          .forEach(found::add);
    }
  }

  /**
   * Returns the patterns that an entry may stand for. A value that is not known becomes a wildcard.
   */
  private List<String> patterns(Template entry, BuildFolder folder) {
    List<String> patterns = new ArrayList<>();
    for (String typed : entry.expand(valuesIn(folder))) {
      String text = HomeFolder.expandPattern(typed, Glob::escape);
      int first = text.indexOf(UNKNOWN);
      if (first < 0) {
        patterns.add(text);
      } else {
        String last = Names.last(text);
        String ending = last.substring(last.lastIndexOf(UNKNOWN) + 1);
        patterns.add(
            text.substring(0, text.lastIndexOf('/', first) + 1)
                + (last.contains(UNKNOWN) ? "**/*" : "**/")
                + ending);
      }
    }
    return patterns.stream().map(folder::entry).toList();
  }
}
