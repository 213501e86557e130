package jbuild.execjob;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import jbuild.environment.Environment;
import jbuild.graph.DirtyReason;
import jbuild.graph.RunRecord;
import jbuild.keys.Keys;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * What must be the same, apart from files, for the command to be skipped. That is its environment.
 * A run under a watch, or with piped input, gets a signature that no other run has.
 *
 * @param value the signature; it is odd if no other run can have it
 * @param whyUnique why it is such a one, or null
 */
record ExecSignature(long value, @Nullable String whyUnique) {
  /** The variables that shells, terminals and jbuild set, and that differ from window to window. */
  private static final Pattern INCIDENTAL =
      Pattern.compile(
          "_|__CF.*|PWD|OLDPWD|SHLVL|PS[0-4]|R?PROMPT.*|COLUMNS|LINES|HIST.*|JBUILD_MARKS|TERM|TERM_.*|TERMCAP|COLORTERM|COLORFGBG|(GPG_|SSH_)?TTY|SSH_(CLIENT|CONNECTION)|WINDOW|WINDOWID|STY|TMUX.*|XDG_SESSION_ID|SHELL_SESSION_.*|(ITERM|KITTY|KONSOLE|ALACRITTY|WEZTERM|GHOSTTY|GNOME_TERMINAL|VTE|WT|VSCODE|ZELLIJ|STARSHIP|ATUIN)_.*");

  private static final int TYPE_BITS = 0xF000;
  private static final int CHARACTER_DEVICE = 0x2000;

  static ExecSignature of(ExecCommand command, boolean watching) {
    String whyUnique =
        watching ? "it was asked for" : hasPipedInput() ? "its input is a pipe or a file" : null;
    if (whyUnique != null) {
      return new ExecSignature(Keys.unknownValue() | 1, whyUnique);
    }
    Map<String, String> environment = new TreeMap<>(System.getenv());
    Environment.restoreLocale(environment);
    environment.keySet().removeIf(INCIDENTAL.asMatchPredicate());
    Hash hash = new Hash().add(command.whyUntraced() == null ? 0 : 1);
    environment.forEach((name, value) -> hash.add(name).add(value));
    return new ExecSignature(hash.value() & ~1L, null);
  }

  /** A terminal and /dev/null are character devices. Anything else may bring new data each time. */
  private static boolean hasPipedInput() {
    try {
      return ((Integer) Files.getAttribute(Path.of("/dev/stdin"), "unix:mode") & TYPE_BITS)
          != CHARACTER_DEVICE;
    } catch (IOException | UnsupportedOperationException e) {
      return true;
    }
  }

  /** Why the command runs, given that its last run had another signature. */
  DirtyReason reason(@Nullable RunRecord last) {
    return DirtyReason.because(
        whyUnique != null
            ? whyUnique
            : last != null && (last.signature() & 1) == 1
                ? "it last ran under a watch, or with piped input"
                : "its environment changed");
  }
}
