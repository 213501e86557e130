package jbuild.jobserver;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes the words of {@code MAKEFLAGS} that concern the jobserver. */
final class MakeFlags {
  static final String VARIABLE = "MAKEFLAGS";

  /** What comes before the path in the address of a named pipe. */
  static final String FIFO = "fifo:";

  private static final Pattern WORD = Pattern.compile("(?:\\\\.|[^\\s\\\\])++", Pattern.DOTALL);

  /** Before version 4.2 the option was called --jobserver-fds. */
  private static final Pattern ADDRESS = Pattern.compile("--jobserver-(?:auth|fds)=(.*)");

  private static final Pattern ABOUT_JOBS = Pattern.compile("-j\\d*|--jobs(=\\d+)?|--jobserver-.*");

  private final List<String> options;

  /** The word "--" and the assignments that follow it, if there are any. */
  private final List<String> assignments;

  MakeFlags(@Nullable String text) {
    List<String> words =
        WORD.matcher(text == null ? "" : text).results().map(MatchResult::group).toList();
    int end = words.contains("--") ? words.indexOf("--") : words.size();
    options = words.subList(0, end);
    assignments = words.subList(end, words.size());
  }

  /** The jobserver's address, as "fifo:PATH" or "R,W", or null. Of several the last one counts. */
  @Nullable String address() {
    String address = null;
    for (String option : options) {
      Matcher match = ADDRESS.matcher(option);
      address = match.matches() ? match.group(1).replaceAll("\\\\(.)", "$1") : address;
    }
    return address;
  }

  /** Returns the text with this jobserver in place of any other, and all else as it was. */
  String withJobserver(int jobs, String address) {
    List<String> words = new ArrayList<>();
    for (int i = 0; i < options.size(); i++) {
      String option = options.get(i);
      boolean count = i > 0 && options.get(i - 1).matches("-j|--jobs") && option.matches("\\d+");
      if (!count && !ABOUT_JOBS.matcher(option).matches()) {
        words.add(option);
      }
    }
    // The first word is for the options of one letter, so without those a space comes first.
    if (words.isEmpty() || words.get(0).startsWith("-")) {
      words.add(0, "");
    }
    words.add("-j" + jobs);
    words.add("--jobserver-auth=" + address.replaceAll("[\\s\\\\]", "\\\\$0"));
    words.addAll(assignments);
    return String.join(" ", words);
  }
}
