package jbuild.console.ninja;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.errors.BadRequest;
import org.jspecify.annotations.Nullable;

/** Ninja's flags and targets, as they were typed. */
final class NinjaCommandLine {
  static final String USAGE =
      """
      usage: ninja [options] [targets...]

      This is jbuild in Ninja's place. Without targets it builds the default ones.

        -C DIR     work in DIR
        -f FILE    read FILE in place of build.ninja
        -j N       run N jobs at once; 0 for any number
        -k N       go on until N jobs have failed; 0 for any number
        -l N       start no further job while the load average is above N
        -n         only show what would run
        -v         show whole commands (also --verbose)
        --quiet    show only what commands print
        --version  print the version of Ninja that this stands for
        -d MODE    explain, keepdepfile or keeprsp
        -w FLAG    taken, and without effect
        -t TOOL    run a tool with all that follows; -t list names them

      JBUILD_CACHE names a cache, and NINJA_STATUS the beginning of each line.
      """;

  private static final List<String> MODES = List.of("explain", "keepdepfile", "keeprsp");

  @Nullable String folder;
  @Nullable String file;
  @Nullable Integer jobs;
  int failures = 1;
  double load;
  boolean dryRun;
  boolean verbose;
  boolean quiet;
  boolean version;
  boolean help;
  final Set<String> modes = new HashSet<>();
  final List<String> targets = new ArrayList<>();

  /** A tool's name and its arguments, or nothing. */
  final List<String> tool = new ArrayList<>();

  /**
   * Parses the arguments as getopt does: flags may be joined, a value may follow its letter at
   * once, and targets may stand between flags.
   *
   * @throws BadRequest at one that is wrong
   */
  NinjaCommandLine(List<String> arguments) {
    Deque<String> rest = new ArrayDeque<>(arguments);
    while (!rest.isEmpty() && tool.isEmpty()) {
      String word = rest.remove();
      switch (word) {
        case "--" -> {
          targets.addAll(rest);
          rest.clear();
        }
        case "--version" -> version = true;
        case "--verbose" -> verbose = true;
        case "--quiet" -> quiet = true;
        case "--help" -> help = true;
        default -> {
          if (word.startsWith("-") && word.length() > 1) {
            readFlags(word, rest);
          } else {
            targets.add(word);
          }
        }
      }
    }
    if (!tool.isEmpty()) {
      tool.addAll(targets);
      tool.addAll(rest);
    }
  }

  private void readFlags(String word, Deque<String> rest) {
    for (int at = 1; at < word.length(); at++) {
      char letter = word.charAt(at);
      if ("Cdfjkltw".indexOf(letter) >= 0) {
        String value = at + 1 < word.length() ? word.substring(at + 1) : rest.poll();
        if (value == null) {
          throw new BadRequest("-" + letter + " needs a value");
        }
        set(letter, value);
        return;
      }
      switch (letter) {
        case 'n' -> dryRun = true;
        case 'v' -> verbose = true;
        case 'h' -> help = true;
        default ->
            throw new BadRequest(
                "invalid option '"
                    + (letter == '-' ? word : "-" + letter)
                    + "'. --help lists the options.");
      }
    }
  }

  private void set(char letter, String value) {
    switch (letter) {
      case 'C' -> folder = value;
      case 'f' -> file = value;
      case 'j' -> jobs = count(letter, value);
      case 'k' -> failures = count(letter, value);
      case 'l' -> load = Double.parseDouble(checked(letter, value, "\\d+\\.?\\d*|\\.\\d+"));
      case 't' -> tool.add(value);
      case 'd' -> {
        if (!MODES.contains(value)) {
          throw new BadRequest(
              "unknown debug setting '"
                  + value
                  + "'. jbuild has "
                  + String.join(", ", MODES)
                  + ".");
        }
        modes.add(value);
      }
      default -> {
        if (!value.matches("(phonycycle|dupbuild|depfilemulti)=(err|warn)")) {
          throw new BadRequest("unknown warning flag '" + value + "'");
        }
      }
    }
  }

  /** A number, of which 0 stands for any. */
  private static int count(char letter, String value) {
    int count = Integer.parseInt(checked(letter, value, "\\d{1,9}"));
    return count == 0 ? 1_000_000 : count;
  }

  private static String checked(char letter, String value, String form) {
    if (!value.matches(form)) {
      throw new BadRequest("invalid -" + letter + " parameter '" + value + "'");
    }
    return value;
  }
}
