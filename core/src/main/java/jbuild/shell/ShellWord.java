package jbuild.shell;

import jbuild.environment.HomeFolder;

/**
 * One word of a simple command.
 *
 * @param text what the shell makes of it if that is known, and else how it begins in the script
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

  /** An argument that no shell reads. */
  static ShellWord plain(String text) {
    return new ShellWord(text, true, false);
  }

  /** This word from a position on, as the value that is attached to an option. */
  ShellWord from(int position) {
    return new ShellWord(text.substring(position), known, false);
  }
}
