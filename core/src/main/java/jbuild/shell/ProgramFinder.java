package jbuild.shell;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.files.Names;
import jbuild.shell.ShellToken.Role;
import org.jspecify.annotations.Nullable;

/**
 * Finds the programs that shell commands run, as far as their text tells, so that a job can depend
 * on them. A program is direct if a command begins with it, and otherwise an {@link
 * IndirectProgram}.
 */
final class ProgramFinder {
  private static final List<String> START = List.of("./");

  /** Commands that write no file, except by a redirection, and do not test whether one exists. */
  private static final Set<String> HARMLESS =
      Set.of(
          ": cat cd echo export mkdir printf pwd readonly set true ulimit umask unset"
              .split(" ", -1));

  private final Set<String> direct = new LinkedHashSet<>();

  /** The indirect programs, each with whether a command that may write files has run before it. */
  private final Map<String, Boolean> indirect = new LinkedHashMap<>();

  /** The last parts of the paths to which output is redirected. */
  private final Set<String> targets = new HashSet<>();

  private boolean mayHaveWritten;
  private boolean afterCd;

  /** Scans a script that runs after those which were scanned so far. */
  ProgramFinder script(List<ShellToken> tokens) {
    script(tokens, START, true);
    return this;
  }

  /** Scans the arguments of a command that runs without a shell. Its own program is left out. */
  ProgramFinder arguments(List<String> words) {
    followWrappers(words.stream().map(ShellWord::plain).toList(), START, null);
    return this;
  }

  /** The programs that begin a command, other than relative paths after a cd. */
  Set<String> direct() {
    return direct;
  }

  /** The programs and scripts that were found and are not {@linkplain #direct direct}. */
  List<IndirectProgram> indirect() {
    List<IndirectProgram> programs = new ArrayList<>();
    indirect.forEach(
        (name, late) -> {
          if (!direct.contains(name)) {
            programs.add(new IndirectProgram(name, late || targets.contains(Names.last(name))));
          }
        });
    return programs;
  }

  private void script(List<ShellToken> tokens, List<String> start, boolean outermost) {
    WorkingFolders folders = new WorkingFolders(start);
    SimpleCommand command = new SimpleCommand();
    boolean continued = false;
    boolean cdBefore = afterCd;
    for (ShellToken token : tokens) {
      for (ShellToken.Piece piece : token.pieces()) {
        if (piece instanceof ShellToken.Nested nested) {
          script(nested.tokens(), folders.current(), outermost);
        }
      }
      String text = token.start();
      if (token.role() == Role.SYNTAX && (text.equals("time") || text.equals("exec"))) {
        command.words.add(new ShellWord(text, false, false));
      } else if (token.role() == Role.SYNTAX && !(continued && text.equals("\n"))) {
        run(command, folders, outermost);
        command = new SimpleCommand();
        folders.pass(text);
        continued = text.equals("&&") || text.equals("||") || text.equals("|");
      } else if (token.role() != Role.BLANK && token.role() != Role.SYNTAX) {
        command.add(token);
        continued &= token.role() == Role.TEXT;
      }
    }
    run(command, folders, outermost);
    afterCd = cdBefore;
  }

  /** The words and the redirections between two operators. */
  private final class SimpleCommand {
    final List<ShellWord> words = new ArrayList<>();
    @Nullable ShellWord input;
    boolean writes;
    boolean beginsWithDescriptor;
    private String redirection = "";

    void add(ShellToken token) {
      // The words after for and case are arguments of no program.
      if (token.role() == Role.PROGRAM || (token.role() == Role.ARGUMENT && !words.isEmpty())) {
        words.add(ShellWord.of(token));
      } else if (token.role() == Role.TEXT) {
        beginsWithDescriptor |= words.isEmpty() && token.start().matches("[0-9]+");
      } else if (token.role() == Role.REDIRECTION) {
        redirection = token.start();
      } else if (token.role() == Role.TARGET) {
        ShellWord target = ShellWord.of(token);
        if (redirection.equals("<")) {
          input = target;
        } else if (!redirection.endsWith("&") && !target.text().startsWith("/dev/")) {
          writes = true;
          targets.add(Names.last(target.text()));
        }
      }
    }
  }

  private void run(SimpleCommand command, WorkingFolders folders, boolean outermost) {
    List<ShellWord> words = command.words;
    String name = words.isEmpty() ? ":" : words.get(0).text();
    if (name.equals("cd") || name.equals("pushd") || name.equals("popd")) {
      List<ShellWord> path =
          words.stream().skip(1).filter(w -> !w.text().matches("-[LP-]")).toList();
      boolean named = path.size() == 1 && !path.get(0).text().equals("-");
      folders.moveTo(named ? WorkingFolders.enter(folders.current(), path.get(0)) : List.of());
      afterCd = true;
    } else if (!words.isEmpty()) {
      start(words, folders.current(), command.input, outermost && !command.beginsWithDescriptor);
      folders.run(name);
    }
    mayHaveWritten |= command.writes || !HARMLESS.contains(name);
  }

  /** Records a command's program, and whatever its arguments tell that program to run. */
  private void start(
      List<ShellWord> words, List<String> folders, @Nullable ShellWord input, boolean outer) {
    // The keywords time and exec come before the word that the shell takes for the program.
    for (ShellWord word : words) {
      boolean movable = word.text().indexOf('/') > 0;
      if (outer && word.leading() && isProgram(word) && !(movable && afterCd)) {
        direct.add(word.text());
      }
    }
    program(words.get(0), folders);
    followWrappers(words, folders, input);
  }

  private static boolean isProgram(ShellWord word) {
    return word.known()
        && !word.text().isEmpty()
        && !word.text().startsWith("-")
        && !ShellCommand.isBuiltIn(word.text());
  }

  private void program(ShellWord word, List<String> folders) {
    if (isProgram(word) && !word.text().contains("/")) {
      indirect.putIfAbsent(word.text(), mayHaveWritten);
    } else if (isProgram(word) && !(direct.contains(word.text()) && folders.equals(START))) {
      file(word, folders);
    }
  }

  private void file(ShellWord word, List<String> folders) {
    for (String path : WorkingFolders.resolve(folders, word)) {
      if (!path.startsWith("/dev/") && !path.startsWith("/proc/") && !path.endsWith("/-")) {
        indirect.putIfAbsent(path.replaceAll("/(\\.?/)+", "/"), mayHaveWritten);
      }
    }
  }

  /**
   * Records what a command runs through a chain of wrappers, such as {@code env nice python x.py}.
   */
  private void followWrappers(
      List<ShellWord> command, List<String> start, @Nullable ShellWord input) {
    List<ShellWord> words = command;
    List<String> folders = start;
    while (!words.isEmpty()) {
      WrapperProgram wrapper = WrapperProgram.named(words.get(0));
      WrapperProgram.Call call =
          wrapper == null ? execOfFind(words) : wrapper.read(words.subList(1, words.size()), input);
      folders = call.folder() == null ? folders : WorkingFolders.enter(folders, call.folder());
      for (ShellWord file : call.files()) {
        file(file, folders);
      }
      if (call.shellText() != null && call.shellText().known()) {
        script(ShellParser.parse(call.shellText().text()), folders, false);
      }
      words = call.command();
      if (!words.isEmpty()) {
        program(words.get(0), folders);
      }
    }
  }

  /**
   * The command after {@code -exec} if the words are a call of find, and otherwise an empty call.
   */
  private static WrapperProgram.Call execOfFind(List<ShellWord> words) {
    int flag =
        Names.last(words.get(0).text()).equals("find")
            ? words.indexOf(ShellWord.plain("-exec"))
            : -1;
    return new WrapperProgram.Call(
        null, List.of(), flag < 0 ? List.of() : words.subList(flag + 1, words.size()), null);
  }
}
