package jbuild.exec;

/**
 * One word of a simple command.
 *
 * @param text what the shell makes of it if that is known, and else how it begins in the script
 * @param leading whether it stands where the shell expects a command's name
 */
record Word(String text, boolean known, boolean leading) {
  static Word of(Token token) {
    boolean leading = token.role() == Token.Role.PROGRAM;
    String plain = token.plain();
    if (plain != null) {
      return new Word(plain, true, leading);
    }
    String start = token.start();
    boolean inHome = token.pieces().size() == 1 && start.matches("~/[\\w./+-]*") && Home.isKnown();
    return inHome ? plain(Home.expand(start)) : new Word(start, false, leading);
  }

  /** An argument that no shell reads. */
  static Word plain(String text) {
    return new Word(text, true, false);
  }

  /** This word from a position on, as the value that is attached to an option. */
  Word from(int position) {
    return new Word(text.substring(position), known, false);
  }
}
