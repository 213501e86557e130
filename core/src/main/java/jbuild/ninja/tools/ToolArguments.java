package jbuild.ninja.tools;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import jbuild.errors.BadRequest;

/**
 * What follows a tool's name.
 *
 * @param flags the letters of its flags
 */
record ToolArguments(String flags, List<String> words) {
  private static final Map<String, String> LONG_FLAGS =
      Map.of("--print0", "-0", "--no-shell-escape", "-E", "--dependency-order", "-d");

  /**
   * Parts the flags from the other words.
   *
   * @throws BadRequest if a flag is not among the letters that the tool knows
   */
  static ToolArguments of(String tool, String known, List<String> all) {
    StringBuilder flags = new StringBuilder();
    List<String> words = new ArrayList<>();
    int end = all.contains("--") ? all.indexOf("--") : all.size();
    for (String word : all.subList(0, end)) {
      String flag = LONG_FLAGS.getOrDefault(word, word);
      if (flag.length() < 2 || !flag.startsWith("-")) {
        words.add(word);
      } else if (flag.chars().skip(1).allMatch(letter -> known.indexOf(letter) >= 0)) {
        flags.append(flag, 1, flag.length());
      } else {
        throw new BadRequest(
            "-t %s has no flag %s. It takes %s."
                .formatted(
                    tool,
                    word,
                    known.isEmpty() ? "none" : known.replaceAll("\\w", " -$0").strip()));
      }
    }
    words.addAll(all.subList(Math.min(end + 1, all.size()), all.size()));
    return new ToolArguments(flags.toString(), words);
  }

  boolean has(char flag) {
    return flags.indexOf(flag) >= 0;
  }
}
