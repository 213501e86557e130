package jbuild.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import jbuild.shell.ShellToken.Context;
import jbuild.text.Template;

/** Reads one word of a shell script, and notes how each placeholder in it is quoted. */
final class WordParser {
  static final String USE_A_VARIABLE = "Put the value into a shell variable first, and use that.";

  private final ShellReader in;
  private final boolean first;
  private final BooleanSupplier declares;
  private final List<ShellToken.Piece> pieces = new ArrayList<>();
  private final StringBuilder raw = new StringBuilder();
  private final StringBuilder plain = new StringBuilder();

  /** Whether the shell expands something in the word, so that its value is not known beforehand. */
  private boolean expands;

  /** Whether the last thing read was a variable's name, which more letters would continue. */
  private boolean afterName;

  /**
   * Creates a parser for the word at the reader's position.
   *
   * @param first whether it stands where a command's name may
   * @param declares whether it is an argument that may set a variable, as those of export do
   */
  WordParser(ShellReader in, boolean first, BooleanSupplier declares) {
    this.in = in;
    this.first = first;
    this.declares = declares;
  }

  /** The word without its quotes, with expansions left out. */
  String unquoted() {
    return plain.toString();
  }

  ShellToken parse(ShellToken.Role role) {
    while (in.peek() != ShellReader.END && !in.seesOneOf(" \t\n;&|()<>")) {
      if (in.peek() == ShellReader.HOLE) {
        Template.Placeholder placeholder = in.takeHole();
        boolean exposed = expands || in.seesOneOf("<>");
        Context bare = exposed ? Context.BARE_EXPOSED : first ? Context.BARE_FIRST : Context.BARE;
        CharSequence start = pieces.isEmpty() ? raw : ((ShellToken.Raw) pieces.get(0)).text();
        boolean assigned =
            first
                ? ShellParser.ASSIGNMENT.matcher(start).lookingAt()
                : plain.indexOf("=") >= 0 && plain.charAt(0) != '-' && declares.getAsBoolean();
        slot(placeholder, assigned ? Context.ASSIGNED : bare);
      } else if (in.sees("'")) {
        singleQuotes();
      } else if (in.sees("\"")) {
        doubleQuotes();
      } else if (!expansionOrEscape(false)) {
        expands |= in.seesOneOf("*?[~{}");
        literal(in.take(1));
      }
    }
    flush();
    return new ShellToken(role, pieces, expands || pieces.size() > 1 ? null : plain.toString());
  }

  private void literal(String text) {
    raw.append(text);
    plain.append(text);
    afterName = false;
  }

  private void flush() {
    pieces.add(new ShellToken.Raw(raw.toString()));
    raw.setLength(0);
  }

  private void slot(Template.Placeholder placeholder, Context context) {
    flush();
    pieces.add(new ShellToken.Slot(placeholder, context));
    afterName = false;
  }

  private void singleQuotes() {
    raw.append(in.take(1));
    while (in.peek() != ShellReader.END && !in.sees("'")) {
      if (in.peek() == ShellReader.HOLE) {
        slot(in.takeHole(), Context.SINGLE_QUOTES);
      } else {
        literal(in.take(1));
      }
    }
    close("'");
  }

  private void doubleQuotes() {
    raw.append(in.take(1));
    afterName = false;
    while (in.peek() != ShellReader.END && !in.sees("\"")) {
      if (in.peek() == ShellReader.HOLE) {
        slot(in.takeHole(), afterName ? Context.DOUBLE_QUOTES_AFTER_NAME : Context.DOUBLE_QUOTES);
      } else if (!expansionOrEscape(true)) {
        literal(in.take(1));
      }
    }
    close("\"");
  }

  /** Takes the closing quote or bracket. If it is missing, the shell will report that. */
  private void close(String closer) {
    afterName = false;
    if (in.sees(closer)) {
      raw.append(in.take(closer.length()));
    } else {
      expands = true;
    }
  }

  private boolean expansionOrEscape(boolean quoted) {
    if (in.sees("\\")) {
      escape(quoted);
      return true;
    }
    if (!in.seesOneOf("`$")) {
      return false;
    }
    expands = true;
    if (in.sees("`")) {
      opaque("`", "`", "in backticks", "Write $(...) instead.");
    } else if (in.sees("$((")) {
      in.within(this::arithmetic);
    } else if (in.sees("$(")) {
      raw.append(in.take(2));
      flush();
      in.within(() -> pieces.add(new ShellToken.Nested(new ShellParser(in).parse(true))));
      close(")");
    } else if (in.sees("${")) {
      parameter();
    } else if (in.sees("$'") && !quoted) {
      opaque("$'", "'", "in $'...'", "Put it outside those quotes.");
    } else {
      variable();
    }
    return true;
  }

  private void escape(boolean quoted) {
    raw.append(in.take(1));
    String next = in.takeOrRefuse("after a backslash", "For a plain backslash, write two.");
    raw.append(next);
    expands |= next.isEmpty();
    if (!next.equals("\n")) {
      plain.append(quoted && !"$`\"\\".contains(next) ? "\\" : "").append(next);
      afterName = false;
    }
  }

  private void variable() {
    raw.append(in.take(1));
    if (in.peek() == ShellReader.HOLE || in.sees("$")) {
      raw.append(in.takeOrRefuse("after $", "For a plain dollar sign, write \\$."));
    }
    while (in.peek() == '_' || (in.peek() >= 0 && Character.isLetterOrDigit(in.peek()))) {
      raw.append(in.take(1));
    }
    afterName = true;
  }

  private void opaque(String opener, String closer, String where, String cure) {
    raw.append(in.take(opener.length()));
    while (in.peek() != ShellReader.END && !in.sees(closer)) {
      raw.append(in.sees("\\") ? in.take(1) : "").append(in.takeOrRefuse(where, cure));
    }
    close(closer);
  }

  private void parameter() {
    raw.append(in.take(2));
    int depth = 1;
    while (in.peek() != ShellReader.END && depth > 0) {
      if (in.seesOneOf("\"'")) {
        String quote = Character.toString(in.peek());
        opaque(quote, quote, "in ${...}", USE_A_VARIABLE);
      } else {
        depth += in.sees("${") ? 1 : in.sees("}") ? -1 : 0;
        raw.append(in.sees("\\") ? in.take(1) : "");
        raw.append(in.takeOrRefuse("in ${...}", USE_A_VARIABLE));
      }
    }
    afterName = false;
  }

  private void arithmetic() {
    raw.append(in.take(3));
    int depth = 2;
    while (in.peek() != ShellReader.END && depth > 0) {
      if (in.peek() == ShellReader.HOLE) {
        slot(in.takeHole(), Context.ARITHMETIC);
      } else if (!expansionOrEscape(true)) {
        depth += in.sees("(") ? 1 : in.sees(")") ? -1 : 0;
        raw.append(in.take(1));
      }
    }
    afterName = false;
  }
}
