package jbuild.depfile;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.errors.BadRequest;

/**
 * The content of a Make-style dependency file, in which a tool lists what it has read.
 *
 * @param inputs the prerequisites of its rules, in order and once each
 * @param modules the C++ modules that GCC says were imported
 * @param environment the variables that rustc says were read
 */
public record Depfile(Set<String> inputs, Set<String> modules, Set<String> environment) {
  private static final Pattern MODULE = Pattern.compile("(.+)\\.c\\+\\+(m|-module|-header-unit)");
  private static final Pattern RUST_VARIABLE =
      Pattern.compile("^# env-dep:([^=\\s]+)", Pattern.MULTILINE);

  /** The most words that are tried as one name with unescaped spaces. */
  private static final int MOST_WORDS = 12;

  /**
   * Parses a depfile. Tools disagree on how to write odd names, so where the text allows two
   * readings, the one that names an existing file is taken.
   *
   * @throws BadRequest if a line is neither a rule nor an assignment; the message gives the line
   */
  public static Depfile parse(String text, String file, Predicate<String> exists) {
    List<DepfileParser.Rule> rules = new DepfileParser(text, file, exists).rules();
    Set<String> phony = new HashSet<>();
    rules.stream()
        .filter(rule -> rule.targets().equals(List.of(".PHONY")))
        .forEach(rule -> phony.addAll(rule.prerequisites()));
    Depfile depfile =
        new Depfile(new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());
    for (DepfileParser.Rule rule : rules) {
      // GCC's rule for an exported module names the interface file that the command wrote, which is
      // not an input.
      boolean exported =
          rule.targets().size() == 1
              && phony.contains(rule.targets().get(0))
              && MODULE.matcher(rule.targets().get(0)).matches();
      for (String name :
          rule.isSpecial() || exported ? List.<String>of() : rejoin(rule.prerequisites(), exists)) {
        Matcher module = name.contains(".c++") ? MODULE.matcher(name) : null;
        if (module != null && module.matches() && !exists.test(name)) {
          depfile.modules.add(module.group(1));
        } else if (!rule.targets().contains(name)
            && !(phony.contains(name) && !exists.test(name))) {
          depfile.inputs.add(name);
        }
      }
    }
    if (text.contains("# env-dep:")) {
      RUST_VARIABLE
          .matcher(text)
          .results()
          .forEach(found -> depfile.environment.add(found.group(1)));
    }
    return depfile;
  }

  /**
   * Joins neighbouring words that together name an existing file, since some tools do not escape
   * spaces.
   */
  private static List<String> rejoin(List<String> words, Predicate<String> exists) {
    List<String> names = new ArrayList<>();
    if (words.stream().allMatch(exists)) {
      return words;
    }
    for (int at = 0; at < words.size(); ) {
      int end = at + 1;
      if (end < words.size() && !(exists.test(words.get(at)) && exists.test(words.get(end)))) {
        for (int next = at + 2; next <= Math.min(words.size(), at + MOST_WORDS); next++) {
          end = exists.test(String.join(" ", words.subList(at, next))) ? next : end;
        }
      }
      if (end > at + 1 && exists.test(words.get(at))) {
        names.add(words.get(at));
      }
      names.add(String.join(" ", words.subList(at, end)));
      at = end;
    }
    return names;
  }
}
