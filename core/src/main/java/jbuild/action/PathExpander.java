package jbuild.action;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.files.BuildFolder;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.text.Template;
import jbuild.variables.Variables;
import org.jspecify.annotations.Nullable;

/**
 * Fills in the paths and patterns that a build file has, and gives them from the project's folder.
 * It writes out a leading {@code ~/}, and refuses one that an empty variable has turned into a path
 * at the top of the file system.
 */
public final class PathExpander {
  private final Variables variables;
  private final Names names;
  private final BuildFolder folder;
  private final Function<Template.Placeholder, List<String>> values;

  /** For texts in which only variables stand. */
  public PathExpander(Variables variables, BuildFolder folder) {
    this(
        variables,
        folder,
        placeholder -> variables.value(Variables.nameIn(folder, placeholder.name())));
  }

  PathExpander(
      Variables variables,
      BuildFolder folder,
      Function<Template.Placeholder, List<String>> values) {
    this.folder = folder;
    this.variables = variables;
    this.names = new Names(variables.root());
    this.values = values;
  }

  /**
   * The patterns of an input. A variable may hold wildcards, but a file's name is plain text.
   *
   * @throws BadRequest if an empty variable or an unknown home folder spoils one
   */
  public List<String> inputs(Template template) {
    return patterns(template, false, Set.of());
  }

  /**
   * As {@link #inputs}, for an entry of a rule's {@code from}.
   *
   * @param variablesRead the variables that Build.java read while it declared the rule
   */
  public List<String> from(Template template, Set<String> variablesRead) {
    return patterns(template, false, variablesRead);
  }

  /** As {@link #from}, for an entry of a rule's {@code to}. */
  public List<String> to(Template template, Set<String> variablesRead) {
    return patterns(template, true, variablesRead);
  }

  private List<String> patterns(Template template, boolean output, Set<String> variablesRead) {
    List<String> patterns = new ArrayList<>();
    Function<Template.Placeholder, List<String>> escaped =
        placeholder ->
            placeholder.belongsToJob()
                ? values.apply(placeholder).stream().map(Glob::escape).toList()
                : values.apply(placeholder);
    for (String text : template.expand(escaped)) {
      String pattern = keepRelative(template, text);
      if (pattern.startsWith("/")) {
        checkNotAtRoot(template, pattern, output, variablesRead);
      }
      boolean inHome = HomeFolder.beginsPattern(pattern) && !beginsWithFile(template);
      String expanded =
          inHome
              ? withPlace(template, () -> HomeFolder.expandPattern(pattern, Glob::escape))
              : pattern;
      patterns.add(output ? folder.pattern(expanded) : folder.entry(expanded));
    }
    return patterns;
  }

  /** One path, which is no pattern. */
  String path(Template template) {
    String path = keepRelative(template, template.join(values));
    if (path.startsWith("/")) {
      checkNotAtRoot(template, Glob.escape(path), true, Set.of());
    }
    return folder.path(
        beginsWithFile(template) ? path : withPlace(template, () -> HomeFolder.expand(path)));
  }

  private static String withPlace(Template template, Supplier<String> expand) {
    try {
      return expand.get();
    } catch (BadRequest e) {
      throw template.place().error(String.valueOf(e.getMessage()));
    }
  }

  /** Whether a template begins with a job's file, in whose name a tilde is not the home folder. */
  private boolean beginsWithFile(Template template) {
    for (Template.Part part : template.parts()) {
      if (!(part instanceof Template.Placeholder placeholder)) {
        if (!((Template.Text) part).text().equals("!")) {
          return false;
        }
      } else if (!String.join("", values.apply(placeholder)).isEmpty()) {
        return placeholder.belongsToJob();
      }
    }
    return false;
  }

  /** A {@code **} that matched no folder must not turn what follows it into an absolute path. */
  private static String keepRelative(Template template, String path) {
    boolean beginsWithMatch =
        !template.parts().isEmpty()
            && template.parts().get(0) instanceof Template.Placeholder placeholder
            && placeholder.isMatch();
    return beginsWithMatch && path.startsWith("/") ? "." + path : path;
  }

  private void checkNotAtRoot(
      Template template, String pattern, boolean output, Set<String> variablesRead) {
    String empty = variables.emptyAtStart(template, folder);
    if (empty == null && template.placeholders().isEmpty()) {
      // Build.java joins texts by itself, so any variable that it has read may be the cause.
      empty =
          variablesRead.stream().filter(variables::isUnexpectedlyEmpty).findFirst().orElse(null);
    }
    if (empty == null) {
      return;
    }
    for (Glob glob : Glob.parseAt(pattern, template.place(), names)) {
      String harm = harm(glob, output);
      if (harm != null) {
        throw template
            .place()
            .error(
                "variable \"%s\" is empty, so %s would %s. Give it a value; the project's own folder is \".\"."
                    .formatted(empty, pattern, harm));
      }
    }
  }

  private static @Nullable String harm(Glob glob, boolean output) {
    String literal = glob.literal();
    String fixed = literal == null ? glob.base() : literal;
    // The glob of "/" itself has no text.
    if (fixed.isEmpty() || fixed.equals("/")) {
      return output ? "lie directly in /" : "search all of /";
    } else if (!fixed.startsWith("/")) {
      return null;
    }
    int end = fixed.indexOf('/', 1);
    Path top = Path.of(end < 0 ? fixed : fixed.substring(0, end));
    boolean isNew = output ? !Files.isDirectory(top) : literal != null && !Files.exists(top);
    return isNew ? "begin a new name in /" : null;
  }
}
