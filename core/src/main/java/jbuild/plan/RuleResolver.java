package jbuild.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import jbuild.action.JobContext;
import jbuild.action.PathExpander;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.files.BuildFolder;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.model.Origin;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.text.Template;
import jbuild.variables.Variables;
import org.jspecify.annotations.Nullable;

/**
 * Holds every rule in resolved form, and works out whether an entry of {@code from}, {@code needs}
 * or {@code after} stands for a rule, a task, a file or a file set.
 */
public final class RuleResolver {
  private final Map<String, ResolvedRule> byName = new LinkedHashMap<>();
  private final Variables variables;
  private final Names names;
  private final boolean anyLate;
  private final List<ResolvedRule> computed;
  private final MarkdownPageMap pages;
  private final RuleOrder order;
  private final ListedTargets listedTargets;

  /**
   * Fills in the rules' patterns.
   *
   * @throws BadRequest if one makes no sense
   */
  public RuleResolver(Collection<Rule> rules, Variables variables, Names names) {
    this.variables = variables;
    this.names = names;
    rules.forEach(rule -> byName.put(rule.name(), new ResolvedRule(rule, variables, names)));
    listedTargets = new ListedTargets(rules, names);
    computed =
        byName.values().stream().filter(one -> one.kind() == ResolvedRule.Kind.COMPUTED).toList();
    anyLate = !computed.isEmpty() || byName.values().stream().anyMatch(ResolvedRule::makesFolders);
    // An origin follows patterns from rule to rule, so every rule's from must be known first.
    byName
        .values()
        .forEach(
            resolvedRule -> resolvedRule.complete(from(resolvedRule), resolvedRule.origin(), 0));
    byName
        .values()
        .forEach(
            resolvedRule ->
                resolvedRule.complete(
                    resolvedRule.from(),
                    origin(resolvedRule),
                    new RuleFingerprint(this).of(resolvedRule)));
    pages = new MarkdownPageMap(this);
    order = new RuleOrder(this, variables, names);
  }

  /** The variables that the rules were resolved with. */
  public Variables variables() {
    return variables;
  }

  /** How the project's files are named. */
  public Names names() {
    return names;
  }

  /** The names of the rules and tasks. */
  public Set<String> ruleNames() {
    return byName.keySet();
  }

  /** Which rules wait for which. */
  public RuleOrder order() {
    return order;
  }

  /** Where web pages go. */
  public MarkdownPageMap pages() {
    return pages;
  }

  /** The rule or task of that name. */
  public @Nullable ResolvedRule get(String name) {
    return byName.get(name);
  }

  /** Returns all rules and tasks, in the order of their declaration. */
  public Collection<ResolvedRule> all() {
    return byName.values();
  }

  /** An entry of a list such as {@code needs}, with its placeholders filled in. */
  public record Entry(String text, Place place) {
    /** Fills in some templates, each of which may give several entries. */
    public static List<Entry> of(List<Template> templates, Function<Template, List<String>> fill) {
      List<Entry> entries = new ArrayList<>();
      for (Template template : templates) {
        fill.apply(template).forEach(text -> entries.add(new Entry(text, template.place())));
      }
      return entries;
    }
  }

  /**
   * The inputs that a list of entries stands for, and the exclusions among those entries.
   *
   * @param reader the rule that has the entries, if any
   * @param ignoredToo whether its patterns and folders have the files that git ignores, whatever
   *     the build file says
   */
  public record Inputs(
      List<Input> list, List<Glob> exclusions, @Nullable ResolvedRule reader, boolean ignoredToo) {
    /** Returns these inputs with the files that git ignores. */
    public Inputs withIgnored() {
      return new Inputs(
          list.stream()
              .map(input -> input instanceof FileSet files ? files.withIgnored() : input)
              .toList(),
          exclusions,
          reader,
          true);
    }
  }

  /**
   * Works out what some entries stand for. Within a rule's own entries, that rule's name stands for
   * the file of that name.
   */
  public Inputs inputs(List<Entry> entries, @Nullable ResolvedRule reader) {
    List<Glob> exclusions = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.text().startsWith("!")) {
        ResolvedRule named = named(entry.text().substring(1), reader);
        if (named != null) {
          exclusions.addAll(named.files());
        } else {
          for (Glob glob :
              Glob.parseAt(asPattern(entry.text().substring(1), reader), entry.place(), names)) {
            exclusions.addAll(List.of(glob, glob.contents()));
          }
        }
      }
    }
    List<Input> inputs = new ArrayList<>();
    for (Entry entry : entries) {
      Input input = entry.text().startsWith("!") ? null : input(entry, exclusions, reader);
      if (input != null) {
        inputs.add(input);
      }
    }
    return new Inputs(inputs, exclusions, reader, false);
  }

  @Nullable ResolvedRule named(String text, @Nullable ResolvedRule reader) {
    ResolvedRule named = byName.get(text);
    return named == reader || (named != null && named.kind() == ResolvedRule.Kind.LISTED)
        ? null
        : named;
  }

  /** Whether a text has the form FOLDER:TARGET, with a target of an included Ninja file. */
  boolean isListedTarget(String text) {
    return listedTargets.find(text) != null;
  }

  /** The pattern for an entry that names no other rule. The reader's own name stands for a file. */
  private static String asPattern(String text, @Nullable ResolvedRule reader) {
    BuildFolder folder =
        reader != null && text.equals(reader.rule().name())
            ? reader.rule().folder()
            : BuildFolder.TOP;
    return folder.pattern(folder.unqualify(text));
  }

  private @Nullable Input input(Entry entry, List<Glob> exclusions, @Nullable ResolvedRule reader) {
    ResolvedRule named = named(entry.text(), reader);
    if (named != null && named.kind() == ResolvedRule.Kind.ON_DEMAND) {
      throw entry
          .place()
          .error(
              "%s has no from, so it makes just the files that are asked for. Name one, such as %s."
                  .formatted(
                      named.rule(), named.to().get(0).glob().toString().replaceAll("\\*+", "x")));
    }
    if (named != null) {
      return named.rule().task()
          ? new Input.Task(entry.text())
          : new FileSet(entry.text(), List.of(), exclusions, true, null);
    }
    Input listed = listedTargets.find(entry.text());
    if (listed != null) {
      return listed;
    }
    List<Glob> globs = Glob.parseAt(asPattern(entry.text(), reader), entry.place(), names);
    String literal = globs.size() == 1 ? globs.get(0).literal() : null;
    if (literal != null) {
      return FileSet.matchesAny(exclusions, literal) ? null : new Input.Named(literal);
    }
    boolean folders = Names.isFolder(entry.text());
    return fileSetOf(
        folders ? globs.stream().map(Glob::contents).toList() : globs,
        exclusions,
        reader != null && reader.rule().get(RuleSetting.DOTFILES),
        reader);
  }

  /** Returns the file set for all files in a folder that one of the given inputs has named. */
  public FileSet contents(String name, Inputs within) {
    ResolvedRule reader = within.reader();
    BuildFolder own = reader == null ? BuildFolder.TOP : reader.rule().folder();
    Glob glob =
        Glob.parse(own.pattern(Glob.escape(names.from(own.name(), name))), names).get(0).contents();
    FileSet files = fileSetOf(List.of(glob), within.exclusions(), true, reader);
    return within.ignoredToo() ? files.withIgnored() : files;
  }

  /**
   * Makes a file set. It names its reader only where that matters, so that rules can share sets.
   */
  private static FileSet fileSetOf(
      List<Glob> globs, List<Glob> exclusions, boolean dotfiles, @Nullable ResolvedRule reader) {
    String name = reader != null && reader.mayMake(globs) ? reader.rule().name() : null;
    return new FileSet(null, globs, exclusions, dotfiles, name);
  }

  /** What the entries of a rule's {@code from} stand for. */
  public Inputs inputsOfFrom(ResolvedRule resolvedRule) {
    return inputs(entriesOfFrom(resolvedRule), resolvedRule);
  }

  /** The entries of a rule's {@code from}, with their variables filled in. */
  public List<Entry> entriesOfFrom(ResolvedRule resolvedRule) {
    PathExpander paths = new PathExpander(variables, resolvedRule.rule().folder());
    return Entry.of(
        resolvedRule.rule().get(RuleSetting.FROM),
        entry -> paths.from(entry, resolvedRule.rule().origin().variables().keySet()));
  }

  private List<Input> from(ResolvedRule resolvedRule) {
    Rule rule = resolvedRule.rule();
    Inputs inputs = inputsOfFrom(resolvedRule);
    List<Input> from = new ArrayList<>();
    for (Input input : inputs.list()) {
      Place place = rule.get(RuleSetting.FROM).get(0).place();
      if (input instanceof Input.Task task) {
        throw place.error(
            "%s has the task \"%s\" in from, but that makes no file. Move it to needs, or write ./%s"
                    .formatted(rule, task.name(), task.name())
                + " for the file.");
      }
      if (resolvedRule.kind() == ResolvedRule.Kind.EACH
          && rule.task()
          && input instanceof Input.Named file) {
        // The plan makes jobs for the files of a set. The name may be a file's or a folder's.
        BuildFolder own = rule.folder();
        Glob glob =
            Glob.parse(own.pattern(Glob.escape(names.from(own.name(), file.name()))), names).get(0);
        from.add(
            new FileSet(
                null,
                List.of(glob, glob.contents()),
                inputs.exclusions(),
                rule.get(RuleSetting.DOTFILES),
                null));
        continue;
      }
      if (resolvedRule.kind() == ResolvedRule.Kind.EACH) {
        List<Glob> globs =
            input instanceof Input.Named file
                ? Glob.parse(Glob.escape(file.name()), names)
                : patternsOf((FileSet) input);
        globs.forEach(glob -> checkFills(resolvedRule, glob, place));
      }
      from.add(input);
    }
    if (resolvedRule.kind() == ResolvedRule.Kind.ON_DEMAND) {
      resolvedRule
          .to()
          .forEach(
              output ->
                  checkFills(resolvedRule, output.glob(), rule.get(RuleSetting.TO).get(0).place()));
    }
    return from;
  }

  private void checkFills(ResolvedRule resolvedRule, Glob source, Place place) {
    for (ResolvedRule.Output output : resolvedRule.to()) {
      Glob target = output.glob();
      boolean deep = target.deepWildcards() > source.deepWildcards();
      if (deep || target.plainWildcards() > source.plainWildcards()) {
        String advice =
            entriesOfFrom(resolvedRule).stream()
                .map(entry -> PatternAdvice.on(Glob.shown(entry.text())))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        String cure =
            advice != null
                ? advice
                : source.literal() != null
                    ? "Write "
                        + source
                        + "/**/* for a folder's files, or move a single file to needs."
                    : "Each wildcard is filled from one of its own kind, in order.";
        throw place.error(
            "%s makes %s, but %s has no %s to fill that. %s"
                .formatted(resolvedRule.rule(), target, source, deep ? "**" : "*", cure));
      }
    }
  }

  /** The globs that a file set's files match. For a rule's name they are that rule's outputs. */
  List<Glob> patternsOf(FileSet fileSet) {
    ResolvedRule maker = fileSet.maker() == null ? null : byName.get(fileSet.maker());
    return maker == null ? fileSet.globs() : maker.files();
  }

  /** Whether a name matches a file set's patterns, whether or not such a file exists. */
  public boolean couldHave(FileSet fileSet, String name) {
    return FileSet.matchesAny(patternsOf(fileSet), name);
  }

  /** Describes one of a file set's files as a source of a job. */
  public JobContext.Source source(FileSet fileSet, String name) {
    return new JobContext.Source(name, fileSet.relative(patternsOf(fileSet), name));
  }

  /** The rules whose jobs decide which files a file set has, directly or through other rules. */
  Set<ResolvedRule> upstream(FileSet first) {
    Set<ResolvedRule> found = new LinkedHashSet<>();
    Deque<FileSet> todo = new ArrayDeque<>(List.of(first));
    for (FileSet fileSet = todo.poll(); fileSet != null; fileSet = todo.poll()) {
      List<Glob> globs = fileSet.globs().stream().filter(glob -> !glob.startsDeep()).toList();
      for (ResolvedRule resolvedRule : byName.values()) {
        String name = resolvedRule.rule().name();
        boolean feeds =
            name.equals(fileSet.maker())
                || (!name.equals(fileSet.reader())
                    && resolvedRule.kind() != ResolvedRule.Kind.ON_DEMAND
                    && resolvedRule.mayMake(globs)
                    && !(resolvedRule.kind() == ResolvedRule.Kind.COMPUTED
                        && fileSet.excludesAll(resolvedRule.files())));
        if (feeds && found.add(resolvedRule) && resolvedRule.kind() == ResolvedRule.Kind.EACH) {
          resolvedRule.from().forEach(input -> todo.add((FileSet) input));
        }
      }
    }
    return found;
  }

  /**
   * The late rules that a file set must wait for. A rule is late if its files are known only while
   * building: it has a folder output, or a finder.
   */
  public List<ResolvedRule> lateRules(FileSet fileSet) {
    return anyLate
        ? upstream(fileSet).stream()
            .filter(one -> one.makesFolders() || one.kind() == ResolvedRule.Kind.COMPUTED)
            .toList()
        : List.of();
  }

  /** The late rules whose files could give rise to a job for a name. */
  public List<ResolvedRule> lateRules(String name) {
    if (!anyLate) {
      return List.of();
    }
    return byName.values().stream()
        .filter(
            resolvedRule ->
                resolvedRule.kind() == ResolvedRule.Kind.EACH
                    && FileSet.matchesAny(resolvedRule.files(), name))
        .flatMap(resolvedRule -> resolvedRule.from().stream())
        .flatMap(input -> lateRules((FileSet) input).stream())
        .distinct()
        .toList();
  }

  /**
   * The rules whose finders may name a file, or one in the folder of that name, or one that it is
   * made from.
   */
  public List<ResolvedRule> computedRules(String name) {
    if (computed.isEmpty()) {
      return computed;
    }
    List<ResolvedRule> upstream = lateRules(name);
    return computed.stream()
        .filter(one -> one.mayMakeAtOrBelow(name) || upstream.contains(one))
        .toList();
  }

  /** Whether a rule spells the name out as an input, and no rule could make such a file. */
  public boolean isNamedSource(String name) {
    return byName.values().stream()
            .noneMatch(resolvedRule -> FileSet.matchesAny(resolvedRule.files(), name))
        && byName.values().stream().anyMatch(resolvedRule -> spellsOut(resolvedRule.rule(), name));
  }

  private boolean spellsOut(Rule rule, String name) {
    String own = names.from(rule.folder().name(), name);
    return Stream.concat(rule.get(RuleSetting.FROM).stream(), rule.get(RuleSetting.NEEDS).stream())
        .map(Template::source)
        .anyMatch(
            entry ->
                HomeFolder.begins(entry)
                    ? HomeFolder.isKnown() && names.of(HomeFolder.expand(entry)).equals(name)
                    : entry.equals(own) || entry.equals("./" + own));
  }

  private Origin origin(ResolvedRule resolvedRule) {
    Set<ResolvedRule> deciding = new LinkedHashSet<>(List.of(resolvedRule));
    if (resolvedRule.kind() == ResolvedRule.Kind.EACH) {
      resolvedRule.from().forEach(input -> deciding.addAll(upstream((FileSet) input)));
    }
    SortedMap<String, String> values = new TreeMap<>();
    for (ResolvedRule decider : deciding) {
      values.putAll(decider.rule().origin().variables());
      List<Template> patterns = new ArrayList<>(decider.rule().get(RuleSetting.TO));
      if (decider.kind() == ResolvedRule.Kind.EACH) {
        patterns.addAll(decider.rule().get(RuleSetting.FROM));
      }
      Variables.namesIn(patterns, decider.rule().folder())
          .forEach(name -> values.put(name, Origin.text(variables.value(name))));
    }
    return new Origin(resolvedRule.rule().origin().file(), values);
  }

  /** All the files in a folder that a target names, where no rule's exclusions apply. */
  public FileSet contents(String folder) {
    return contents(folder, inputs(List.of(), null));
  }
}
