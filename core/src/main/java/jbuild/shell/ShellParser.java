package jbuild.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import jbuild.errors.Place;
import jbuild.shell.ShellToken.Role;
import jbuild.text.Template;

/**
 * Splits a POSIX shell script into tokens. It understands only as much of the grammar as is needed
 * to quote placeholders and to find programs.
 */
final class ShellParser {
  /** The keywords after which a command's name may follow. */
  static final Set<String> OPENERS =
      Set.of("if", "then", "else", "elif", "do", "while", "until", "!", "{", "time", "exec");

  static final Set<String> OTHER_KEYWORDS =
      Set.of("for", "case", "esac", "fi", "done", "}", "in", "function", "select", "coproc");

  static final Pattern ASSIGNMENT = Pattern.compile("[A-Za-z_]\\w*=");

  private record HereDocument(String delimiter, boolean indented) {}

  private final ShellReader in;
  private final List<ShellToken> tokens = new ArrayList<>();
  private final List<HereDocument> hereDocuments = new ArrayList<>();

  /** The words of the simple command so far. */
  private final List<ShellWord> command = new ArrayList<>();

  private boolean atCommand = true;
  private boolean atRedirection;
  private int brackets;
  private int cases;

  ShellParser(ShellReader in) {
    this.in = in;
  }

  /** Parses a script that has no placeholders. */
  static List<ShellToken> parse(String text) {
    Template plain = Template.plain(text, new Place("the shell", 0, 0));
    return new ShellParser(new ShellReader(plain)).parse(false);
  }

  /** Reads to the end or, within a command substitution, up to its closing bracket. */
  List<ShellToken> parse(boolean nested) {
    while (in.peek() != ShellReader.END && !(nested && in.sees(")") && brackets + cases == 0)) {
      if (in.seesOneOf(" \t") || in.sees("\\\n")) {
        tokens.add(ShellToken.raw(Role.BLANK, in.take(in.sees("\\") ? 2 : 1)));
      } else if (in.sees("#")) {
        comment();
      } else if (in.seesOneOf("<>")) {
        redirection();
      } else if (in.seesOneOf("\n;&|()")) {
        operator();
      } else {
        word();
      }
    }
    return tokens;
  }

  private void comment() {
    StringBuilder text = new StringBuilder();
    while (in.peek() != ShellReader.END && !in.sees("\n")) {
      text.append(in.peek() == ShellReader.HOLE ? in.takeHole() : in.take(1));
    }
    tokens.add(ShellToken.raw(Role.TEXT, text.toString()));
  }

  private void redirection() {
    if (in.sees("<<") && !in.sees("<<<")) {
      boolean indented = in.sees("<<-");
      tokens.add(ShellToken.raw(Role.TEXT, in.take(indented ? 3 : 2)));
      while (in.seesOneOf(" \t")) {
        tokens.add(ShellToken.raw(Role.BLANK, in.take(1)));
      }
      if (in.peek() == ShellReader.HOLE) {
        refuseInHereDocument();
      }
      WordParser delimiter = new WordParser(in, false, () -> false);
      tokens.add(delimiter.parse(Role.TEXT));
      hereDocuments.add(new HereDocument(delimiter.unquoted(), indented));
    } else {
      int length = in.sees("<<<") ? 3 : in.sees(">&") || in.sees("<&") || in.sees(">|") ? 2 : 1;
      tokens.add(ShellToken.raw(Role.REDIRECTION, in.take(length)));
      atRedirection = true;
    }
  }

  private void operator() {
    String operator = in.take(in.sees("&&") || in.sees("||") || in.sees(";;") ? 2 : 1);
    tokens.add(ShellToken.raw(Role.SYNTAX, operator));
    atCommand = true;
    atRedirection = false;
    command.clear();
    // In a case statement a closing bracket also ends a pattern, with or without an opening one.
    brackets = Math.max(0, brackets + (operator.equals("(") ? 1 : operator.equals(")") ? -1 : 0));
    if (operator.equals("\n")) {
      hereDocuments.forEach(this::hereDocument);
      hereDocuments.clear();
    }
  }

  private void hereDocument(HereDocument document) {
    while (in.peek() != ShellReader.END) {
      StringBuilder line = new StringBuilder();
      while (in.peek() != ShellReader.END && !in.sees("\n")) {
        line.append(refuseInHereDocument());
      }
      tokens.add(ShellToken.raw(Role.TEXT, line + refuseInHereDocument()));
      String text =
          document.indented() ? line.toString().replaceFirst("^\t+", "") : line.toString();
      if (text.equals(document.delimiter())) {
        return;
      }
    }
  }

  private String refuseInHereDocument() {
    return in.takeOrRefuse("in a here-document", WordParser.USE_A_VARIABLE);
  }

  private void word() {
    boolean first = atCommand && !atRedirection;
    Role role = atRedirection ? Role.TARGET : first ? Role.PROGRAM : Role.ARGUMENT;
    atRedirection = false;
    BooleanSupplier declares =
        () -> role == Role.ARGUMENT && WrapperProgram.takesAssignment(command);
    ShellToken word = new WordParser(in, first, declares).parse(role);
    String whole = word.pieces().size() == 1 ? word.start() : "";
    if (role != Role.TARGET && in.seesOneOf("<>") && whole.matches("[0-9]+")) {
      tokens.add(ShellToken.raw(Role.TEXT, whole));
    } else if (first && ASSIGNMENT.matcher(word.start()).lookingAt()) {
      tokens.add(new ShellToken(Role.ASSIGNMENT, word.pieces(), null));
    } else if (first && (OPENERS.contains(whole) || OTHER_KEYWORDS.contains(whole))) {
      cases = Math.max(0, cases + (whole.equals("case") ? 1 : whole.equals("esac") ? -1 : 0));
      tokens.add(new ShellToken(Role.SYNTAX, word.pieces(), null));
      atCommand = OPENERS.contains(whole);
    } else {
      tokens.add(word);
      atCommand &= !first;
      if (first || (role == Role.ARGUMENT && !command.isEmpty())) {
        command.add(ShellWord.of(word));
      }
    }
  }
}
