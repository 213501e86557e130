package jbuild.action;

import java.util.List;
import java.util.regex.Pattern;
import jbuild.files.Names;
import jbuild.text.Hash;
import jbuild.text.Template;

/**
 * A file with the paths that a placeholder such as <code>{{in.rsp}}</code> stands for, where those
 * are too many for a command line.
 */
public record ResponseFile(String name, List<String> words) {
  /** The selector that asks for a response file. */
  public static final String SELECTOR = "rsp";

  private static final Pattern SPECIAL = Pattern.compile("[\\s'\"\\\\]");

  /** Whether a placeholder stands for a response file. */
  public static boolean isMeantBy(Template.Placeholder placeholder) {
    return placeholder.selectors().contains(SELECTOR);
  }

  static String nameFor(JobInfo job, Template.Placeholder placeholder) {
    return Names.STATE + "/rsp/" + Long.toHexString(Hash.of(job.id() + "\0" + placeholder));
  }

  /** Returns the file's content: one word a line, as compilers, linkers and xargs read them. */
  public String text() {
    StringBuilder text = new StringBuilder();
    words.forEach(word -> text.append(quote(word)).append('\n'));
    return text.toString();
  }

  /**
   * Quotes a word. Double quotes serve for spaces, and are all that javac accepts; other special
   * characters need backslashes.
   */
  private static String quote(String word) {
    if (word.isEmpty() || (word.contains(" ") && !SPECIAL.matcher(word.replace(" ", "")).find())) {
      return '"' + word + '"';
    }
    return SPECIAL.matcher(word).replaceAll("\\\\$0");
  }
}
