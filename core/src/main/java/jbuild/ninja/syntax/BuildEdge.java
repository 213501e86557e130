package jbuild.ninja.syntax;

import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import jbuild.errors.Place;
import jbuild.model.ListedJob;
import jbuild.text.Bytes;

/**
 * One build statement of a Ninja file. The graph knows its files by their normalised names, but its
 * command gets the paths as they were written.
 */
public final class BuildEdge implements ListedJob {
  static final String PHONY = "phony";

  private static final Pattern HARMLESS = Pattern.compile("[\\w+./-]+");

  /**
   * An edge's files, by their names or by their paths.
   *
   * @param inputs the explicit inputs, and then the implicit ones
   */
  public record Files(
      List<String> outputs, List<String> inputs, List<String> orderOnly, List<String> validations) {
    private void write(Bytes.Out out) {
      out.texts(outputs).texts(inputs).texts(orderOnly).texts(validations);
    }

    private static Files read(Bytes.In in) {
      return new Files(in.texts(), in.texts(), in.texts(), in.texts());
    }
  }

  private final Scope.NinjaRule rule;
  private final Scope scope;
  private final Map<String, String> bindings;
  private final Place place;
  private final List<String> in;
  private final List<String> out;
  private final Files files;
  private final Files paths;

  BuildEdge(
      Scope.NinjaRule rule,
      Scope scope,
      Map<String, String> bindings,
      Place place,
      List<String> in,
      List<String> out,
      Files files,
      Files paths) {
    this.paths = paths;
    this.rule = rule;
    this.scope = scope;
    this.bindings = bindings;
    this.place = place;
    this.in = in;
    this.out = out;
    this.files = files;
  }

  /** Encodes all but its rule and its scope. */
  void write(Bytes.Out bytes) {
    SavedManifest.write(place, SavedManifest.write(bindings, bytes)).texts(in).texts(out);
    files.write(bytes);
    if (!paths.equals(files)) {
      paths.write(bytes);
    }
  }

  static BuildEdge read(Scope.NinjaRule rule, Scope scope, Bytes.In bytes) {
    Map<String, String> bindings = Map.copyOf(SavedManifest.readMap(bytes));
    Place place = SavedManifest.readPlace(bytes);
    List<String> in = bytes.texts();
    List<String> out = bytes.texts();
    Files files = Files.read(bytes);
    return new BuildEdge(
        rule, scope, bindings, place, in, out, files, bytes.hasMore() ? Files.read(bytes) : files);
  }

  Scope.NinjaRule rule() {
    return rule;
  }

  Scope scope() {
    return scope;
  }

  /** The name of the Ninja rule that it uses. */
  public String ruleName() {
    return rule.name();
  }

  @Override
  public List<String> outputs() {
    return files.outputs;
  }

  @Override
  public String description() {
    return text("description");
  }

  @Override
  public boolean isAlias() {
    return isPhony();
  }

  @Override
  public Place place() {
    return place;
  }

  public Files files() {
    return files;
  }

  /** Its files as the Ninja file writes them, which is how Ninja's logs and tools know them. */
  public Files paths() {
    return paths;
  }

  /** Its command as Ninja hashes it for the log: with the content of its response file. */
  public String loggedCommand() {
    return text("command") + (has("rspfile_content") ? ";rspfile=" + text("rspfile_content") : "");
  }

  /** Its command with the content of its response file in place of the word that names that. */
  public String commandWithoutResponseFile() {
    return has("rspfile")
        ? text("command").replace("@" + path("rspfile"), text("rspfile_content").replace('\n', ' '))
        : text("command");
  }

  /** Quotes a path for a shell, as Ninja does. */
  public static String quote(String path) {
    return HARMLESS.matcher(path).matches() ? path : "'" + path.replace("'", "'\\''") + "'";
  }

  /** Its first output, by which its job is known. */
  public String id() {
    return files.outputs.get(0);
  }

  /** Its explicit inputs, as the Ninja file writes them. */
  public List<String> explicitInputs() {
    return in;
  }

  /** Whether it is an alias. */
  public boolean isPhony() {
    return rule.name().equals(PHONY);
  }

  /** Whether a variable has a value, which is how {@code restat} and {@code generator} are set. */
  public boolean has(String name) {
    return !path(name).isEmpty();
  }

  /** A variable's value, with $in and $out quoted for a shell. */
  public String text(String name) {
    return value(name, true, 0);
  }

  /** A variable's value, with $in and $out as they are. */
  public String path(String name) {
    return value(name, false, 0);
  }

  private String value(String name, boolean quoted, int depth) {
    if (name.equals("in") || name.equals("in_newline") || name.equals("out")) {
      StringJoiner words = new StringJoiner(name.equals("in_newline") ? "\n" : " ");
      for (String path : name.equals("out") ? out : in) {
        words.add(quoted ? quote(path) : path);
      }
      return words.toString();
    }
    String own = bindings.get(name);
    NinjaString ofRule = rule.variables().get(name);
    if (own != null || ofRule == null) {
      return own != null ? own : scope.value(name);
    }
    if (depth > rule.variables().size()) {
      throw rule.place()
          .error(
              "the variables of rule \""
                  + rule.name()
                  + "\" are defined by one another, $"
                  + name
                  + " among them.");
    }
    return ofRule.fill(used -> value(used, quoted, depth + 1), place);
  }
}
