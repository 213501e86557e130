package jbuild.shell;

import jbuild.environment.HomeFolder;

/**
 * One word of a simple command.
 *
 * @param text the word's value if that is known, and otherwise the beginning of its source text
 * @param known whether the value can be told without running the shell
 * @param leading whether it stands where the shell expects a command's name
 */
record ShellWord(String text, boolean known, boolean leading) {
  static ShellWord of(ShellToken token) {
    boolean leading = token.role() == ShellToken.Role.PROGRAM;
    String plain = token.plain();
    if (plain != null) {
      return new ShellWord(plain, true, leading);
    }
    String start = token.start();
    boolean inHome =
        token.pieces().size() == 1 && start.matches("~/[\\w./+-]*") && HomeFolder.isKnown();
    return inHome ? plain(HomeFolder.expand(start)) : new ShellWord(start, false, leading);
  }

  /** A word whose value is exactly this text. */
  static ShellWord plain(String text) {
    return new ShellWord(text, true, false);
  }

  /** The rest of this word from a position on, such as the value that is attached to an option. */
  ShellWord from(int position) {
    return new ShellWord(text.substring(position), known, false);
  }
}
