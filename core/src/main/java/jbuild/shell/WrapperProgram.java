package jbuild.shell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Describes the command line of a program that runs other code: a wrapper such as env, or an
 * interpreter such as python. A table of the known ones tells which arguments name that code.
 */
final class WrapperProgram {
  /** What the words after the program's options mean. */
  enum Operands {
    /** A command. */
    COMMAND,
    /** Assignments, and then a command. */
    ASSIGNMENTS_AND_COMMAND,
    /** One value, such as a time, and then a command. */
    VALUE_AND_COMMAND,
    /** A script's file, and its arguments. */
    SCRIPT,
    /** As {@link #SCRIPT}, but with -c the first is the text of a shell script. */
    SHELL_SCRIPT,
    /** A class, or a source file. */
    JAVA_MAIN,
    /** Nothing that is run from a file. */
    DATA
  }

  /**
   * What an option does. In the table of programs, each option is followed by one of these marks.
   */
  private enum Option {
    /** It takes a value that is of no interest. */
    VALUE('='),
    /** It may have a value that is of no interest, but only in the same word. */
    ATTACHED('?'),
    /** Its value is a file of code that is loaded as well. */
    LOADS('+'),
    /** Its value is the file of code to run, in place of an operand. */
    RUNS('<'),
    /** Its value is a list of jars and folders. */
    CLASS_PATH(':'),
    /** Its value is the folder that the program changes to first. */
    FOLDER('/'),
    /** It means that no operand names code to run, as with {@code python -c}. */
    ENDS('!');

    final char mark;

    Option(char mark) {
      this.mark = mark;
    }
  }

  private static final Map<String, WrapperProgram> KNOWN = new HashMap<>();

  static {
    add(
        "env",
        Operands.ASSIGNMENTS_AND_COMMAND,
        "-u= --unset= -a= -P= -C/ --chdir/ -S! --split-string!");
    add(
        "sudo",
        Operands.ASSIGNMENTS_AND_COMMAND,
        "-u= --user= -g= --group= -p= -C= -D/ --chdir/ -e! -l!");
    add("command", Operands.COMMAND, "-v! -V!");
    add("exec", Operands.COMMAND, "-a=");
    add("time", Operands.COMMAND, "-f= --format= -o= --output=");
    add("nice", Operands.COMMAND, "-n= --adjustment=");
    add("ionice", Operands.COMMAND, "-c= --class= -n= --classdata= -p!");
    add("stdbuf", Operands.COMMAND, "-i= -o= -e= --input= --output= --error=");
    add("nohup setsid ccache sccache busybox", Operands.COMMAND, "");
    add(
        "xargs",
        Operands.COMMAND,
        "-a= -d= -E= -I= -J= -L= -n= -P= -s= -e? -i? -l? --arg-file= --delimiter= --max-args="
            + " --max-procs= --max-chars= --process-slot-var=");
    add("timeout", Operands.VALUE_AND_COMMAND, "-k= --kill-after= -s= --signal=");
    add("flock", Operands.VALUE_AND_COMMAND, "-w= --timeout= -E=");
    add("taskset", Operands.VALUE_AND_COMMAND, "-p!");
    add(
        "sh ash bash dash ksh mksh zsh",
        Operands.SHELL_SCRIPT,
        "-o= -O= --rcfile= --init-file= -s!");
    add(". source tclsh", Operands.SCRIPT, "");
    add("python pypy", Operands.SCRIPT, "-W= -X= --check-hash-based-pycs= -c! -m!");
    add("perl", Operands.SCRIPT, "-I= -M? -m? -F? -i? -x? -C? -d? -D? -V? -e! -E!");
    add("ruby", Operands.SCRIPT, "-I= -E= -r+ -C/ -F? -i? -x? -W? -K? -e!");
    add(
        "node nodejs",
        Operands.SCRIPT,
        "-r+ --require+ --import+ --loader+ --env-file+ -C= --conditions= --input-type= --title="
            + " -e! --eval! -p! --print! --run!");
    add("php", Operands.SCRIPT, "-c= -d= -f< -r! -S!");
    add("lua luajit", Operands.SCRIPT, "-l= -e=");
    add("Rscript", Operands.SCRIPT, "-e!");
    add("awk gawk mawk nawk", Operands.DATA, "-F= -v= -W= -e= -f< --file< -E< -i+ --include+");
    add("sed gsed", Operands.DATA, "-e= --expression= -l= -i? -f< --file<");
    add(
        "java",
        Operands.JAVA_MAIN,
        "-jar< -cp: -classpath: --class-path: -p: --module-path: --source= --add-modules="
            + " --add-opens= --add-exports= --add-reads= --patch-module= -m! --module!");
  }

  /**
   * What one call of such a program is told to run.
   *
   * @param folder the folder that it changes to first, if any
   * @param files the files of code that it loads
   * @param command the command that a wrapper starts; empty if there is none, or none yet
   * @param shellText the script that a shell is given with -c
   */
  record Call(
      @Nullable ShellWord folder,
      List<ShellWord> files,
      List<ShellWord> command,
      @Nullable ShellWord shellText) {}

  private final Operands operands;
  private final Map<String, Option> options = new HashMap<>();

  private WrapperProgram(Operands operands, String table) {
    this.operands = operands;
    for (String entry : table.split(" ", -1)) {
      for (Option option : Option.values()) {
        if (entry.endsWith(String.valueOf(option.mark))) {
          options.put(entry.substring(0, entry.length() - 1), option);
        }
      }
    }
  }

  private static void add(String names, Operands operands, String options) {
    WrapperProgram wrapper = new WrapperProgram(operands, options);
    for (String name : names.split(" ", -1)) {
      KNOWN.put(name, wrapper);
    }
  }

  /** Looks a program up in the table, ignoring its folder and a version at the end of its name. */
  static @Nullable WrapperProgram named(ShellWord program) {
    String text = program.text();
    int start = text.lastIndexOf('/') + 1;
    int end = text.length();
    while (end > start + 1 && "0123456789.".indexOf(text.charAt(end - 1)) >= 0) {
      end--;
    }
    return KNOWN.get(text.substring(start, end));
  }

  /** Whether a word that follows these, and has the form NAME=value, sets a variable. */
  static boolean takesAssignment(List<ShellWord> words) {
    List<ShellWord> rest = words;
    while (!rest.isEmpty()) {
      if (List.of("export", "readonly", "local", "declare", "typeset")
          .contains(rest.get(0).text())) {
        return true;
      }
      WrapperProgram wrapper = named(rest.get(0));
      if (wrapper == null) {
        return false;
      }
      rest = wrapper.read(rest.subList(1, rest.size()), null).command();
      if (rest.isEmpty()) {
        return wrapper.operands == Operands.ASSIGNMENTS_AND_COMMAND;
      }
    }
    return false;
  }

  /**
   * Works out from the program's arguments what it runs.
   *
   * @param input the file that its standard input comes from, if there is one
   */
  Call read(List<ShellWord> arguments, @Nullable ShellWord input) {
    OptionReader reader = new OptionReader(arguments);
    reader.readOptions();
    List<ShellWord> rest = arguments.subList(reader.next, arguments.size());
    List<ShellWord> command = List.of();
    ShellWord shellText = null;
    if (!reader.ended) {
      switch (operands) {
        case COMMAND -> command = rest;
        case VALUE_AND_COMMAND -> command = rest.subList(Math.min(1, rest.size()), rest.size());
        case ASSIGNMENTS_AND_COMMAND -> command = withoutAssignments(rest);
        case SCRIPT, SHELL_SCRIPT -> {
          if (reader.inline) {
            shellText = rest.isEmpty() ? null : rest.get(0);
          } else if (!rest.isEmpty() && !rest.get(0).text().equals("-")) {
            reader.files.add(rest.get(0));
          } else if (input != null) {
            reader.files.add(input);
          }
        }
        case JAVA_MAIN -> {
          if (!rest.isEmpty() && rest.get(0).text().endsWith(".java")) {
            reader.files.add(rest.get(0));
          }
        }
        case DATA -> {}
      }
    }
    return new Call(reader.folder, reader.files, command, shellText);
  }

  private static List<ShellWord> withoutAssignments(List<ShellWord> words) {
    int first = 0;
    while (first < words.size()
        && (words.get(first).text().contains("=") || words.get(first).text().equals("-"))) {
      first++;
    }
    return words.subList(first, words.size());
  }

  /** One pass over the options of one call. */
  private final class OptionReader {
    final List<ShellWord> arguments;
    final List<ShellWord> files = new ArrayList<>();
    @Nullable ShellWord folder;
    int next;
    boolean ended;
    boolean inline;

    OptionReader(List<ShellWord> arguments) {
      this.arguments = arguments;
    }

    void readOptions() {
      while (!ended && next < arguments.size() && isOption(arguments.get(next).text())) {
        ShellWord word = arguments.get(next++);
        String text = word.text();
        if (text.equals("--")) {
          return;
        } else if (text.startsWith("--") || operands == Operands.JAVA_MAIN) {
          int equals = text.indexOf('=');
          Option option = options.get(equals < 0 ? text : text.substring(0, equals));
          if (option != null) {
            apply(option, equals < 0 ? null : word.from(equals + 1));
          }
        } else {
          readLetters(word);
        }
      }
    }

    private boolean isOption(String text) {
      return text.length() > 1
          && (text.startsWith("-") || (text.startsWith("+") && operands == Operands.SHELL_SCRIPT));
    }

    /**
     * Reads a word of one-letter options, such as -xvf. The first one that is in the table takes
     * the rest of the word as its value.
     */
    private void readLetters(ShellWord word) {
      String text = word.text();
      for (int i = 1; i < text.length(); i++) {
        inline |= operands == Operands.SHELL_SCRIPT && text.charAt(i) == 'c';
        Option option = options.get("-" + text.charAt(i));
        if (option != null) {
          apply(option, i + 1 < text.length() ? word.from(i + 1) : null);
          return;
        }
      }
    }

    private void apply(Option option, @Nullable ShellWord attached) {
      // awk and sed take any number of scripts. For the others, all after the script is its
      // arguments.
      ended = option == Option.ENDS || (option == Option.RUNS && operands != Operands.DATA);
      if (option == Option.ENDS
          || option == Option.ATTACHED
          || (attached == null && next == arguments.size())) {
        return;
      }
      ShellWord value = attached == null ? arguments.get(next++) : attached;
      if (option == Option.LOADS || option == Option.RUNS) {
        files.add(value);
      } else if (option == Option.FOLDER) {
        folder = value;
      } else if (option == Option.CLASS_PATH && value.known()) {
        for (String entry : value.text().split(":", -1)) {
          if (entry.endsWith(".jar")) {
            files.add(ShellWord.plain(entry));
          }
        }
      }
    }
  }
}
