package jbuild.ninja.syntax;

import java.util.ArrayList;
import java.util.List;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;

/** A cursor over a file in Ninja's syntax. It skips the spaces after each token that it takes. */
final class NinjaLexer {
  private final String file;
  private final String text;
  private int at;
  private int line = 1;

  NinjaLexer(String file, String text) {
    this.file = file;
    this.text = text.replace("\r\n", "\n").replace('\r', '\n');
  }

  Place place() {
    return new Place(file, line, 0);
  }

  /** Returns a character ahead of the cursor, or NUL at the end of the file. */
  private char peek(int ahead) {
    return at + ahead < text.length() ? text.charAt(at + ahead) : '\0';
  }

  private int indentation() {
    int spaces = 0;
    while (peek(spaces) == ' ') {
      spaces++;
    }
    return spaces;
  }

  private void skipLine() {
    int end = text.indexOf('\n', at);
    at = end < 0 ? text.length() : end + 1;
    line++;
  }

  /** Moves from the start of a line to the next statement, and returns whether there is one. */
  boolean nextStatement() {
    while (true) {
      char first = peek(indentation());
      if (first == '\0') {
        return false;
      } else if (first == '#' || first == '\n') {
        skipLine();
      } else if (first == '\t') {
        throw place().error("a Ninja file is indented with spaces, and here is a tab.");
      } else if (peek(0) == ' ') {
        throw place()
            .error(
                "this line is indented, but belongs to no rule, build or pool. A blank line ends those.");
      } else {
        return true;
      }
    }
  }

  /**
   * Moves from the start of a line to the statement's next binding, and returns whether there is
   * one.
   */
  boolean nextBinding() {
    while (peek(indentation()) == '#') {
      skipLine();
    }
    int spaces = indentation();
    boolean indented = spaces > 0 && "\n\t\0".indexOf(peek(spaces)) < 0;
    at += indented ? spaces : 0;
    return indented;
  }

  private void skipSpaces() {
    while (peek(0) == ' ' || (peek(0) == '$' && peek(1) == '\n')) {
      line += peek(0) == '$' ? 1 : 0;
      at += peek(0) == '$' ? 2 : 1;
    }
  }

  /** Takes a token if it is next. "|" does not match the beginning of "||" or "|@". */
  boolean take(String token) {
    boolean next =
        text.startsWith(token, at) && !(token.equals("|") && (peek(1) == '|' || peek(1) == '@'));
    if (next) {
      at += token.length();
      skipSpaces();
    }
    return next;
  }

  void expect(String token) {
    if (!take(token)) {
      throw unexpected("\"" + token + "\"");
    }
  }

  void endLine() {
    if (peek(0) != '\n' && peek(0) != '\0') {
      throw unexpected("the end of the line");
    }
    skipLine();
  }

  BadRequest unexpected(String expected) {
    String found =
        peek(0) == '\n' || peek(0) == '\0' ? "the line ends" : "here is \"" + peek(0) + "\"";
    return place()
        .error(
            expected
                + " must come next, but "
                + found
                + "."
                + (peek(0) == ':' ? " In a path, write $: for a colon." : ""));
  }

  private String word(boolean dots) {
    int start = at;
    for (char c = peek(0);
        (c < 128 && Character.isLetterOrDigit(c)) || c == '_' || c == '-' || (dots && c == '.');
        c = peek(0)) {
      at++;
    }
    return text.substring(start, at);
  }

  String name() {
    String name = word(true);
    if (name.isEmpty()) {
      throw unexpected("a name");
    }
    skipSpaces();
    return name;
  }

  /** Takes "= value" and the end of the line. */
  NinjaString value() {
    expect("=");
    NinjaString value = string(false);
    endLine();
    return value;
  }

  /** Takes the paths up to a colon, a bar or the end of the line. */
  List<NinjaString> paths() {
    List<NinjaString> paths = new ArrayList<>(2);
    for (NinjaString path = string(true); !path.isEmpty(); path = string(true)) {
      paths.add(path);
      skipSpaces();
    }
    return paths;
  }

  /** Takes a token and the paths after it, if that token is next. */
  List<NinjaString> pathsAfter(String token) {
    return take(token) ? paths() : List.of();
  }

  private NinjaString string(boolean path) {
    List<String> parts = new ArrayList<>(1);
    StringBuilder plain = new StringBuilder();
    for (char c = peek(0);
        c != '\0' && c != '\n' && !(path && (c == ' ' || c == ':' || c == '|'));
        c = peek(0)) {
      at++;
      if (c != '$') {
        plain.append(c);
      } else if (peek(0) == '\n') {
        skipLine();
        at += indentation();
      } else if ("$ :".indexOf(peek(0)) >= 0) {
        plain.append(text.charAt(at++));
      } else {
        parts.add(plain.toString());
        parts.add(variable());
        plain.setLength(0);
      }
    }
    parts.add(plain.toString());
    return new NinjaString(parts);
  }

  private String variable() {
    boolean braces = peek(0) == '{';
    at += braces ? 1 : 0;
    String name = word(braces);
    if (name.isEmpty() || (braces && peek(0) != '}')) {
      throw place().error("a $ must begin $name or ${name}. For a plain dollar sign, write $$.");
    }
    at += braces ? 1 : 0;
    return name;
  }
}
