package jbuild.jobserver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.process.ProcessLaunch;
import jbuild.process.ProgramLookup;
import jbuild.shell.ShellCommand;

/**
 * Finds out whether a command can be given a named pipe. GNU Make stops with an error at one before
 * version 4.4, while Ninja takes nothing else. For any thread.
 */
final class MakeVersions {
  private static final Pattern MAKE = Pattern.compile("(.*/)?g?make");
  private static final Pattern VERSION = Pattern.compile("GNU Make (\\d{1,4})\\.(\\d{1,4})");

  private record Program(Path file, long modified) {}

  private final Map<Program, Boolean> answers = new ConcurrentHashMap<>();

  /** Whether the make on the command's PATH, and each that it names, knows of named pipes. */
  boolean allowNamedPipe(String commandLine, String searchPath, Path folder)
      throws InterruptedException {
    ShellCommand command = new ShellCommand(commandLine);
    Set<String> programs = new HashSet<>(command.programs());
    ShellCommand.indirectPrograms(List.of(command))
        .forEach(program -> programs.add(program.name()));
    programs.add("make");
    for (String program : programs.stream().filter(MAKE.asMatchPredicate()).toList()) {
      Path file =
          program.contains("/")
              ? folder.resolve(program)
              : ProgramLookup.find(program, searchPath, folder);
      if (file != null && !knowsNamedPipes(file, folder)) {
        return false;
      }
    }
    return true;
  }

  private boolean knowsNamedPipes(Path file, Path folder) throws InterruptedException {
    Program program = new Program(file, file.toFile().lastModified());
    Boolean answer = answers.get(program);
    if (answer == null) {
      answer = ask(file, folder);
      answers.put(program, answer);
    }
    return answer;
  }

  private static boolean ask(Path make, Path folder) throws InterruptedException {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    ProcessLaunch launch = new ProcessLaunch(folder, folder).output(printed, printed);
    launch.environment().remove(MakeFlags.VARIABLE);
    try {
      launch.limit(Duration.ofSeconds(10)).run(List.of(make.toString(), "--version"));
    } catch (IOException | TimeoutException e) {
      return false; // Every make takes descriptors.
    }
    Matcher version = VERSION.matcher(printed.toString(UTF_8));
    if (!version.find()) {
      return false;
    }
    int major = Integer.parseInt(version.group(1));
    return major > 4 || (major == 4 && Integer.parseInt(version.group(2)) >= 4);
  }
}
