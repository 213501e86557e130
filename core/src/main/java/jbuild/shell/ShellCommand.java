package jbuild.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A command for {@code sh} that is ready to run, with no placeholders left. */
public final class ShellCommand {
  /** The commands that a shell runs by itself, even where a program of that name exists. */
  private static final Set<String> BUILT_IN =
      Set.of(
          (". : [ alias bg break cd command continue echo eval exec exit export false fc fg getopts"
                  + " hash jobs kill local printf pwd read readonly return set shift source test"
                  + " times trap true type ulimit umask unalias unset wait")
              .split(" ", -1));

  private final String text;
  private final boolean strict;
  private final List<ShellToken> tokens;

  /** Its programs are asked for several times between a save and its start. */
  private @Nullable ProgramFinder found;

  /** Creates a command that stops at the first part that fails. Braces in it are plain text. */
  public ShellCommand(String text) {
    this(text, true);
  }

  /** Creates a command that goes on after a part of it has failed, as Ninja's do. */
  public static ShellCommand lenient(String text) {
    return new ShellCommand(text, false);
  }

  /** The option for {@code sh}: "-e" to stop at the first failure, or "+e" to go on. */
  public String option() {
    return strict ? "-e" : "+e";
  }

  private ShellCommand(String text, boolean strict) {
    this.text = text;
    this.strict = strict;
    this.tokens = ShellParser.parse(text);
  }

  /** The command as the shell gets it. */
  public String text() {
    return text;
  }

  /** The programs that its simple commands begin with, other than relative paths after a cd. */
  public Set<String> programs() {
    return found().direct();
  }

  /**
   * The programs, other than their {@link #programs}, that some commands reach when they run in
   * turn, as far as their text tells.
   */
  public static List<IndirectProgram> indirectPrograms(List<ShellCommand> commands) {
    if (commands.size() == 1) {
      return commands.get(0).found().indirect();
    }
    ProgramFinder finder = new ProgramFinder();
    commands.forEach(command -> finder.script(command.tokens));
    return finder.indirect();
  }

  /** The programs and scripts that a command without a shell is told to run by its arguments. */
  public static List<IndirectProgram> programsInArguments(List<String> words) {
    return new ProgramFinder().arguments(words).indirect();
  }

  /** Its program and arguments if it is so plain that it needs no shell, and otherwise null. */
  public @Nullable List<String> words() {
    List<String> words = new ArrayList<>();
    for (ShellToken token : tokens) {
      if (token.role() != ShellToken.Role.BLANK) {
        if (token.plain() == null
            || (token.role() != ShellToken.Role.PROGRAM
                && token.role() != ShellToken.Role.ARGUMENT)) {
          return null;
        }
        words.add(token.plain());
      }
    }
    return words.isEmpty() || BUILT_IN.contains(words.get(0)) ? null : words;
  }

  /** Whether the shell runs a command of this name by itself, without starting a program. */
  public static boolean isBuiltIn(String program) {
    return BUILT_IN.contains(program);
  }

  /** Splits text into words as a shell would, with quotes and backslashes, and expands nothing. */
  public static List<String> split(String text) {
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    char quote = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (quote == 0 && " \t\r\n".indexOf(c) >= 0) {
        if (word != null) {
          words.add(word.toString());
        }
        word = null;
        continue;
      }
      if (quote != '\'' && text.startsWith("\\\n", i)) {
        i++; // A backslash before a newline continues the line.
        continue;
      }
      word = word == null ? new StringBuilder() : word;
      boolean escapes =
          c == '\\'
              && i + 1 < text.length()
              && (quote == 0 || (quote == '"' && "$`\"\\".indexOf(text.charAt(i + 1)) >= 0));
      if (escapes) {
        word.append(text.charAt(++i));
      } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
        quote = quote == 0 ? c : 0;
      } else {
        word.append(c);
      }
    }
    if (quote != 0) {
      throw new IllegalArgumentException("the quote " + quote + " is never closed");
    }
    if (word != null) {
      words.add(word.toString());
    }
    return words;
  }

  private synchronized ProgramFinder found() {
    if (found == null) {
      found = new ProgramFinder().script(tokens);
    }
    return found;
  }
}
