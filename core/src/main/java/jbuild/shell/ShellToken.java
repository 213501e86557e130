package jbuild.shell;

import java.util.List;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * One token of a shell script, such as a word, an operator or a blank. The tokens together hold all
 * the script's text.
 *
 * @param plain for a word, the text that the shell makes of it, if that is known beforehand
 */
record ShellToken(Role role, List<Piece> pieces, @Nullable String plain) {
  enum Role {
    /** Spaces between the words of one command. */
    BLANK,
    /** An operator or a keyword. */
    SYNTAX,
    /** A comment, a here-document, or the number of a file descriptor. */
    TEXT,
    /** An assignment before a command's name, or in place of one. */
    ASSIGNMENT,
    /** The operator of a redirection. */
    REDIRECTION,
    /** The word after a redirection's operator. */
    TARGET,
    PROGRAM,
    ARGUMENT
  }

  /** Where a placeholder stands, which decides how its value is quoted. */
  enum Context {
    BARE,
    /**
     * Outside quotes, but after an expansion or before a redirection, where even harmless
     * characters could change the meaning.
     */
    BARE_EXPOSED,
    /**
     * Outside quotes, in a command's first word, where a keyword or an assignment would be
     * recognised.
     */
    BARE_FIRST,
    /** Outside quotes, in the value of a shell variable, where a list must become a single word. */
    ASSIGNED,
    SINGLE_QUOTES,
    DOUBLE_QUOTES,
    /** In double quotes, right after the name of a shell variable. */
    DOUBLE_QUOTES_AFTER_NAME,
    ARITHMETIC
  }

  sealed interface Piece {}

  record Raw(String text) implements Piece {}

  record Slot(Template.Placeholder placeholder, Context context) implements Piece {}

  /** What stands between the brackets of a command substitution. */
  record Nested(List<ShellToken> tokens) implements Piece {}

  /** Its text as it was written, up to the first placeholder or command substitution. */
  String start() {
    return ((Raw) pieces.get(0)).text();
  }

  static ShellToken raw(Role role, String text) {
    return new ShellToken(role, List.of(new Raw(text)), null);
  }
}
