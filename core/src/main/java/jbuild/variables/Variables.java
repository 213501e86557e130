package jbuild.variables;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import jbuild.environment.Environment;
import jbuild.errors.Abandoned;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.files.BuildFolder;
import jbuild.shell.CommandTemplate;
import jbuild.shell.ShellCommand;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * The variables' values. Each is worked out when it is first used. A variable of an included folder
 * is named FOLDER:NAME here. For any thread.
 */
public final class Variables {
  /** The variable that holds what follows {@code --} on the command line. */
  public static final String ARGS = "args";

  private record Answer(String command, OptionalLong needs, List<String> value) {}

  private final Map<String, Variable> declared;
  private final Map<String, String> overrides;
  private final List<String> args;
  private final Path root;
  private final VariableCommands commands;

  /** Each variable's command and what that printed, in the order in which they first ran. */
  private final Map<String, Map.Entry<String, String>> printed = new LinkedHashMap<>();

  private final Map<String, BuildFolder> includedFolders = new ConcurrentHashMap<>();
  private final Set<String> assumed = ConcurrentHashMap.newKeySet();
  private final Map<String, Answer> answers = new ConcurrentHashMap<>();

  /** The declared variables, with the values that the command line gives. */
  public Variables(
      Map<String, Variable> declared,
      Map<String, String> overrides,
      List<String> args,
      Path root,
      VariableCommands commands) {
    this.declared = declared;
    this.overrides = overrides;
    this.args = args;
    this.root = root;
    this.commands = commands;
  }

  public Path root() {
    return root;
  }

  /** Takes note of a folder whose build files are about to declare variables. */
  public void include(BuildFolder folder) {
    includedFolders.put(folder.name(), folder);
  }

  /** The folder whose build file has a variable. */
  public BuildFolder folderOf(String name) {
    return includedFolders.getOrDefault(
        name.substring(0, Math.max(0, name.lastIndexOf(':'))), BuildFolder.TOP);
  }

  /** The name here of the variable that the build file in a folder calls by a name. */
  public static String nameIn(BuildFolder folder, String own) {
    return own.equals(ARGS) ? own : folder.qualify(own);
  }

  /** What the command line gives for a variable. As in Make, that holds in every folder. */
  private @Nullable String override(String name) {
    return overrides.get(folderOf(name).unqualify(name));
  }

  /**
   * Makes sure that a variable can be declared under a name.
   *
   * @throws BadRequest at the place, if not
   */
  public static void checkName(String name, Place place) {
    if (!Template.isName(name) || List.of("in", "out", ARGS).contains(name)) {
      throw place.error(
          "a variable cannot be called \"%s\". A name is letters, digits, _ and -, begins with a"
                  .formatted(name)
              + " letter, and is none of in, out and args.");
    }
  }

  /** Whether the name has a value. */
  public boolean has(String name) {
    return declared.containsKey(name) || override(name) != null || name.equals(ARGS);
  }

  /** The declaration that gives the value, unless the command line does. */
  public @Nullable Variable source(String name) {
    return override(name) != null ? null : declared.get(name);
  }

  /**
   * The variable's value: one item, unless it is a list. This may run a command.
   *
   * @throws BadRequest if it has none
   */
  public List<String> value(String name) {
    return value(name, new HashMap<>());
  }

  /**
   * Works out a value. {@code known} has each variable worked out only once, since a chain of
   * variables could otherwise take exponential time.
   */
  private List<String> value(String name, Map<String, List<String>> known) {
    List<String> value = known.get(name);
    if (value == null) {
      value = workOut(name, used -> value(nameIn(folderOf(name), used), known));
      known.put(name, value);
    }
    return value;
  }

  private List<String> workOut(String name, Function<String, List<String>> others) {
    Variable variable = declared.get(name);
    String override = override(name);
    if (override != null) {
      return variable == null ? List.of(override) : words(name, variable, override);
    }
    if (variable == null) {
      return name.equals(ARGS) ? args : List.of();
    }
    if (variable instanceof Variable.FromCommand asked) {
      return assumed.contains(name)
          ? List.of("{{" + name + "}}")
          : ask(name, asked, OptionalLong.empty(), others);
    }
    Variable.Literal literal = chosen(name, variable, others);
    if (literal == null) {
      String inherited = Environment.get(((Variable.Inherited) variable).name());
      return words(name, variable, inherited == null ? "" : inherited);
    }
    if (literal.list()) {
      List<String> items = new ArrayList<>();
      long characters = 0;
      for (Template item : literal.templates()) {
        List<String> more = item.expand(placeholder -> others.apply(placeholder.name()));
        characters += Template.length(more);
        item.checkSize(items.size() + (long) more.size(), characters);
        items.addAll(more);
      }
      return Collections.unmodifiableList(items);
    }
    String text = literal.templates().get(0).join(placeholder -> others.apply(placeholder.name()));
    boolean split = variable instanceof Variable.Inherited inherited && inherited.split();
    return split ? words(name, variable, text) : List.of(text);
  }

  /**
   * Returns the variable whose unexpectedly empty value removes the beginning of a path, or null.
   */
  public @Nullable String emptyAtStart(Template path, BuildFolder folder) {
    return emptyAtStart(path, folder, new HashSet<>());
  }

  private @Nullable String emptyAtStart(Template path, BuildFolder folder, Set<String> seen) {
    for (Template.Part part : path.parts()) {
      if (part instanceof Template.Placeholder placeholder) {
        if (placeholder.belongsToJob()) {
          return null;
        }
        String name = nameIn(folder, placeholder.name());
        List<String> value = value(name);
        String empty = seen.add(name) ? emptyAtStart(name, seen) : null;
        if (empty != null || !(value.isEmpty() || value.contains(""))) {
          return empty;
        }
      } else if (!((Template.Text) part).text().matches("/*")) {
        return null;
      }
    }
    return null;
  }

  private @Nullable String emptyAtStart(String name, Set<String> seen) {
    Variable variable = source(name);
    Variable.Literal literal =
        variable == null || variable instanceof Variable.FromCommand
            ? null
            : chosen(name, variable, valuesBeside(name));
    if (literal == null) {
      return isUnexpectedlyEmpty(name) ? name : null;
    }
    return literal.templates().stream()
        .map(text -> emptyAtStart(text, folderOf(name), seen))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Whether a variable is empty although its declaration does not provide for that. */
  public boolean isUnexpectedlyEmpty(String name) {
    Variable variable = declared.get(name);
    boolean declaredEmpty =
        variable != null
            && !(variable instanceof Variable.FromCommand)
            && variable.templates().stream().anyMatch(text -> text.source().isEmpty());
    List<String> value = value(name);
    return !declaredEmpty && (value.isEmpty() || value.contains(""));
  }

  /** The variables that its value is made of. For a choice, this needs the chooser's value. */
  public List<String> uses(String name) {
    Variable variable = source(name);
    if (variable != null && !(variable instanceof Variable.FromCommand)) {
      variable = chosen(name, variable, valuesBeside(name));
    }
    return variable == null
        ? List.of()
        : List.copyOf(namesIn(variable.templates(), folderOf(name)));
  }

  /** Whether working out the variable may run a command. */
  public boolean runsCommand(String name) {
    Set<String> seen = new HashSet<>();
    Deque<String> todo = new ArrayDeque<>();
    for (String next = name; next != null; next = todo.poll()) {
      Variable variable = seen.add(next) ? source(next) : null;
      if (variable instanceof Variable.FromCommand) {
        return true;
      } else if (variable != null) {
        todo.addAll(namesIn(variable.templates(), folderOf(next)));
      }
    }
    return false;
  }

  /** Looks up the variables that a variable's declaration names. */
  private Function<String, List<String>> valuesBeside(String name) {
    return used -> value(nameIn(folderOf(name), used));
  }

  /** The variables that some templates of the build file in a folder use directly. */
  public static Set<String> namesIn(List<Template> templates, BuildFolder folder) {
    Set<String> names = new LinkedHashSet<>();
    for (Template template : templates) {
      for (Template.Placeholder placeholder : template.placeholders()) {
        if (!placeholder.belongsToJob()) {
          names.add(nameIn(folder, placeholder.name()));
        }
      }
    }
    return names;
  }

  /** The text in the build file that gives the value; null if the environment does. */
  private Variable.@Nullable Literal chosen(
      String name, Variable variable, Function<String, List<String>> others) {
    if (variable instanceof Variable.Choice choice) {
      String by = String.join(" ", others.apply(choice.by()));
      Variable.Literal literal = choice.cases().getOrDefault(by, choice.cases().get("default"));
      if (literal == null) {
        String cases = String.join(", ", choice.cases().keySet());
        throw choice
            .place()
            .error(
                "variable \"%s\" has no value for %s=%s. It has one for: %s.%s"
                    .formatted(
                        name,
                        choice.by(),
                        by,
                        cases,
                        Spelling.suggest(by, choice.cases().keySet())));
      }
      return literal;
    }
    if (variable instanceof Variable.Inherited inherited) {
      if (Environment.get(inherited.name()) != null) {
        return null;
      }
      if (inherited.fallback() == null && !inherited.split()) {
        throw inherited
            .place()
            .error(
                "variable \"%s\" comes from $%s, which is not set. Set it, or add a default."
                    .formatted(name, inherited.name()));
      }
      return inherited.fallback();
    }
    return (Variable.Literal) variable;
  }

  private static List<String> words(String name, Variable variable, String text) {
    try {
      return variable.list() ? ShellCommand.split(text) : List.of(text);
    } catch (IllegalArgumentException e) {
      throw variable
          .place()
          .error(
              "variable \"" + name + "\" is a list, but in " + text + " " + e.getMessage() + ".");
    }
  }

  /**
   * Gives a variable its own placeholder as its value, in a dry run that has not built what its
   * command needs.
   */
  public void assume(String name) {
    assumed.add(name);
  }

  /**
   * Runs a variable's command, unless it has answered for the same text and needs.
   *
   * @param needs a hash of its needs, where that is known
   */
  public List<String> ask(String name, Variable.FromCommand variable, OptionalLong needs) {
    return ask(name, variable, needs, valuesBeside(name));
  }

  private List<String> ask(
      String name,
      Variable.FromCommand variable,
      OptionalLong needs,
      Function<String, List<String>> others) {
    ShellCommand command =
        variable.command().expand(placeholder -> others.apply(placeholder.name()));
    Answer last = answers.get(name);
    boolean current =
        last != null
            && last.command().equals(command.text())
            && (needs.isEmpty() || last.needs().isEmpty() || needs.equals(last.needs()));
    List<String> value =
        last != null && current
            ? last.value()
            : words(name, variable, run(name, variable, command));
    if (!current || needs.isPresent()) {
      answers.put(name, new Answer(command.text(), needs, value));
    }
    return value;
  }

  /**
   * Runs a variable's command, if it has one, and keeps the outcome until its value is asked for.
   * The command must use no variable that has one itself.
   */
  public void runAhead(String name) {
    if (source(name) instanceof Variable.FromCommand asked && !answers.containsKey(name)) {
      try {
        commands.runAhead(
            placed(
                name,
                asked
                    .command()
                    .expand(placeholder -> valuesBeside(name).apply(placeholder.name()))),
            root);
      } catch (BadRequest e) {
        // It is reported when the value is asked for.
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Whether any variable is declared with a command. */
  public boolean hasCommands() {
    return declared.values().stream().anyMatch(Variable.FromCommand.class::isInstance);
  }

  /** Returns what each command printed. A command comes after those whose output it may use. */
  public Map<String, String> printed() {
    Map<String, String> byCommand = new LinkedHashMap<>();
    synchronized (printed) {
      printed.values().forEach(answer -> byCommand.put(answer.getKey(), answer.getValue()));
    }
    return byCommand;
  }

  /** A no-op answer has only the text of a command, so that text says where it runs. */
  private ShellCommand placed(String name, ShellCommand command) {
    BuildFolder folder = folderOf(name);
    return folder.isTop()
        ? command
        : new ShellCommand(
            "cd " + CommandTemplate.quote("./" + folder.name()) + " || exit\n" + command.text());
  }

  private String run(String name, Variable variable, ShellCommand command) {
    ShellCommand placed = placed(name, command);
    VariableCommands.Outcome outcome;
    try {
      outcome = commands.take(placed, root);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Abandoned();
    }
    if (outcome.trouble() != null) {
      throw variable
          .place()
          .error(
              "the command of variable \"%s\" %s%s\n%s"
                  .formatted(name, outcome.trouble(), command.text(), outcome.errors())
                  .strip());
    }
    synchronized (printed) {
      printed.put(name, Map.entry(placed.text(), outcome.output()));
    }
    return outcome.output().strip();
  }
}
