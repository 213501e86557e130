package jbuild.depfile;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.errors.Place;

/** Splits a depfile into rules, with the escapes that GCC writes and GNU Make reads. */
final class DepfileParser {
  /** One rule, without its order-only prerequisites, whose content does not matter. */
  record Rule(List<String> targets, List<String> prerequisites) {
    /** Whether it only tells Make how to treat some names, as .PHONY does. */
    boolean isSpecial() {
      return targets.size() == 1 && SPECIAL.matcher(targets.get(0)).matches();
    }
  }

  private enum Part {
    TARGETS,
    PREREQUISITES,
    ORDER_ONLY
  }

  private static final Pattern SPECIAL =
      Pattern.compile("\\.(PHONY|PRECIOUS|SECONDARY|(NOT)?INTERMEDIATE|SUFFIXES|SILENT|IGNORE)");
  private static final Pattern ASSIGNMENT =
      Pattern.compile(" *(?:(?:export|override) +)?[\\w.-]+(?: +[+?!:]*=|[+?!:]*=(?!.*:\\s))");
  private static final Pattern QUOTED = Pattern.compile("\"([^\"\\n]+)\"(?=[\\s:]|\\\\\\n)");

  private final String text;
  private final String file;
  private final Predicate<String> exists;

  /** Whether latexmk wrote the file. It puts one prerequisite on each line, and escapes nothing. */
  private final boolean nameOnEachLine;

  private final List<Rule> rules = new ArrayList<>();
  private final StringBuilder word = new StringBuilder();
  private Rule rule = new Rule(new ArrayList<>(), new ArrayList<>());
  private Part part = Part.TARGETS;
  private int at;

  DepfileParser(String text, String file, Predicate<String> exists) {
    this.text = text.replace("\r\n", "\n").replace('\r', '\n') + "\n";
    this.file = file;
    this.exists = exists;
    this.nameOnEachLine = text.startsWith("#===Dependents");
  }

  /** Reads the whole text. */
  List<Rule> rules() {
    while (at < text.length()) {
      if (!word.isEmpty() || !takeWholeWord()) {
        readCharacter();
      }
    }
    return rules;
  }

  /**
   * Consumes an assignment, a comment, or a name in which escapes do not apply, if one begins here.
   * Returns whether it did.
   */
  private boolean takeWholeWord() {
    char c = text.charAt(at);
    boolean lineStart = at == 0 || text.charAt(at - 1) == '\n';
    if (c == '#'
        || (lineStart
            && part == Part.TARGETS
            && rule.targets.isEmpty()
            && from(ASSIGNMENT).lookingAt())) {
      at = text.indexOf('\n', at);
      while (c != '#' && text.charAt(at - 1) == '\\' && at + 1 < text.length()) {
        at = text.indexOf('\n', at + 1);
      }
      return true;
    }
    if (nameOnEachLine && lineStart && part == Part.PREREQUISITES) {
      String line = text.substring(at, text.indexOf('\n', at)).replaceFirst("\\\\$", "");
      if (!line.isBlank() && exists.test(line.strip())) {
        rule.prerequisites.add(line.strip());
        at += line.length();
        return true;
      }
    }
    Matcher quoted = c == '"' ? from(QUOTED) : null;
    if (quoted != null && quoted.lookingAt() && !exists.test(quoted.group())) {
      word.append(quoted.group(1));
      at = quoted.end();
      return true;
    }
    return false;
  }

  private Matcher from(Pattern pattern) {
    return pattern.matcher(text).region(at, text.length());
  }

  private void readCharacter() {
    char c = text.charAt(at++);
    if (c == '\\') {
      backslashes();
    } else if (c == '$' && text.charAt(at) == '$') {
      word.append(text.charAt(at++));
    } else if (c == ':' && part == Part.TARGETS && !isWithinName()) {
      endWord();
      part = Part.PREREQUISITES;
      at += text.charAt(at) == ':' ? 1 : 0;
    } else if (c == '|' && word.isEmpty() && part != Part.TARGETS) {
      part = Part.ORDER_ONLY;
    } else if (c == ' ' || c == '\t') {
      endWord();
    } else if (c == '\n') {
      endLine();
    } else {
      int start = at - 1;
      while (isPlain(text.charAt(at))) {
        at++;
      }
      word.append(text, start, at);
    }
  }

  /** Whether a character within a word stands for itself. */
  private static boolean isPlain(char c) {
    return c > ' ' && c != '\\' && c != '$' && c != ':';
  }

  /**
   * Whether the colon just read is part of a target's name. It is if more of the word follows it,
   * and a later colon on the line can end the targets.
   */
  private boolean isWithinName() {
    if (Character.isWhitespace(text.charAt(at))
        || text.charAt(at) == ':'
        || text.charAt(at) == '|') {
      return false;
    }
    String rest = text.substring(at, text.indexOf('\n', at) + 1);
    return Stream.of(": ", ":\t", ":\n", ":\\\n", ":|").anyMatch(rest::contains);
  }

  /**
   * Reads a run of backslashes as GCC writes them. They are doubled only before a space, and an odd
   * one left over then escapes that space.
   */
  private void backslashes() {
    int count = 1;
    while (text.charAt(at) == '\\') {
      count++;
      at++;
    }
    char next = text.charAt(at);
    if (next == ' ' || next == '\t') {
      word.append("\\".repeat(count / 2));
      if (count % 2 == 1) {
        word.append(text.charAt(at++));
      }
    } else if (next == '#' || next == ':') {
      word.append("\\".repeat(count - 1)).append(text.charAt(at++));
    } else if (next == '\n') {
      word.append("\\".repeat(count - 1));
      endWord();
      at += at + 1 < text.length() ? 1 : 0;
    } else {
      word.append("\\".repeat(count));
    }
  }

  private void endWord() {
    if (!word.isEmpty() && part != Part.ORDER_ONLY) {
      (part == Part.TARGETS ? rule.targets : rule.prerequisites).add(word.toString());
    }
    word.setLength(0);
  }

  private void endLine() {
    endWord();
    if (part != Part.TARGETS) {
      rules.add(rule);
      rule = new Rule(new ArrayList<>(), new ArrayList<>());
      part = Part.TARGETS;
    } else if (!rule.targets.isEmpty()) {
      throw Place.at(file, text, at - 1)
          .error("a depfile's line must read \"target: inputs\", but this one has no colon.");
    }
  }
}
