package jbuild.shell;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import jbuild.errors.BadRequest;
import jbuild.text.Template;

/**
 * A shell command with placeholders. Each value is quoted to suit the place where it stands, so
 * that no value can become shell syntax.
 */
public final class CommandTemplate {
  private static final Pattern HARMLESS = Pattern.compile("[\\w@%+=:./-]+");

  private final Template template;
  private final List<ShellToken> tokens;

  /**
   * Parses a command.
   *
   * @throws BadRequest if a placeholder stands where no quoting would be safe
   */
  public CommandTemplate(Template template) {
    this.template = template;
    this.tokens = new ShellParser(new ShellReader(template)).parse(false);
  }

  /** The command as it was written. */
  public Template template() {
    return template;
  }

  /**
   * Whether the command names an {@link IndirectProgram}, or has a placeholder in a NAME=value
   * argument of export, env or the like.
   */
  public boolean hasIndirection() {
    return assignsInArgument(tokens) || !new ProgramFinder().script(tokens).indirect().isEmpty();
  }

  private static boolean assignsInArgument(List<ShellToken> sequence) {
    for (ShellToken token : sequence) {
      for (ShellToken.Piece piece : token.pieces()) {
        if (piece instanceof ShellToken.Nested nested
            ? assignsInArgument(nested.tokens())
            : piece instanceof ShellToken.Slot slot
                && slot.context() == ShellToken.Context.ASSIGNED
                && token.role() == ShellToken.Role.ARGUMENT) {
          return true;
        }
      }
    }
    return false;
  }

  /** Fills the placeholders in. */
  public ShellCommand expand(Function<Template.Placeholder, List<String>> values) {
    return new ShellCommand(expand(tokens, values));
  }

  private String expand(
      List<ShellToken> sequence, Function<Template.Placeholder, List<String>> values) {
    StringBuilder script = new StringBuilder();
    for (ShellToken token : sequence) {
      List<String> words = List.of("");
      for (ShellToken.Piece piece : token.pieces()) {
        List<String> next;
        if (piece instanceof ShellToken.Slot slot) {
          next = fill(slot, values.apply(slot.placeholder()));
        } else if (piece instanceof ShellToken.Nested nested) {
          next = List.of(expand(nested.tokens(), values));
        } else {
          next = List.of(((ShellToken.Raw) piece).text());
        }
        words = template.combine(words, next);
      }
      template.checkSize(1, script.length() + Template.length(words));
      script.append(String.join(" ", words));
    }
    return script.toString();
  }

  private List<String> fill(ShellToken.Slot slot, List<String> items) {
    return switch (slot.context()) {
      case BARE -> items.stream().map(CommandTemplate::quote).toList();
      case BARE_EXPOSED -> items.stream().map(CommandTemplate::singleQuote).toList();
      case BARE_FIRST -> items.stream().map(CommandTemplate::quoteProgram).toList();
      case ASSIGNED -> List.of(singleQuote(String.join(" ", items)));
      case SINGLE_QUOTES -> List.of(String.join(" ", items).replace("'", "'\\''"));
      case DOUBLE_QUOTES -> List.of(inDoubleQuotes(items));
      case DOUBLE_QUOTES_AFTER_NAME -> List.of("\"\"" + inDoubleQuotes(items));
      case ARITHMETIC -> List.of(number(slot.placeholder(), String.join(" ", items)));
    };
  }

  private static String inDoubleQuotes(List<String> items) {
    return String.join(" ", items).replaceAll("[$`\"\\\\]", "\\\\$0");
  }

  private String number(Template.Placeholder placeholder, String value) {
    if (!value.matches("-?[0-9]+")) {
      throw template
          .place()
          .error(
              placeholder
                  + " stands in $((...)), so it must be a number, but is \""
                  + value
                  + "\".");
    }
    return value;
  }

  /** Quotes a text, if need be, so that the shell reads it as one word. */
  public static String quote(String text) {
    return HARMLESS.matcher(text).matches() ? text : singleQuote(text);
  }

  private static String quoteProgram(String text) {
    boolean special =
        text.contains("=")
            || ShellParser.OPENERS.contains(text)
            || ShellParser.OTHER_KEYWORDS.contains(text);
    return special ? singleQuote(text) : quote(text);
  }

  private static String singleQuote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }
}
