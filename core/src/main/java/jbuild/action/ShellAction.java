package jbuild.action;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.TimeoutException;
import jbuild.errors.Failure;
import jbuild.files.Names;
import jbuild.process.ExitCodes;
import jbuild.shell.CommandTemplate;
import jbuild.shell.IndirectProgram;
import jbuild.shell.ShellCommand;
import jbuild.text.Hash;
import jbuild.text.Template;

/** Runs shell commands in turn, until one fails. */
public record ShellAction(List<CommandTemplate> commandTemplates) implements Action {
  private static final String TOO_LONG =
      "Give the paths in a file: @{{in.rsp}} to a compiler or a linker, or xargs PROGRAM < {{in.rsp}}.";

  @Override
  public long fingerprint() {
    // Version 0.1.0 stored wrong results, and too few dependencies, under "run" for such commands.
    String kind =
        commandTemplates.stream().anyMatch(CommandTemplate::hasIndirection)
            ? "run indirectly"
            : "run";
    return new Hash().add(kind).add(templates().stream().map(Template::source).toList()).value();
  }

  @Override
  public List<Template> templates() {
    return commandTemplates.stream().map(CommandTemplate::template).toList();
  }

  @Override
  public List<ShellCommand> commands(Placeholders placeholders) {
    return commandTemplates.stream().map(script -> script.expand(placeholders::value)).toList();
  }

  @Override
  public void run(JobContext jobContext)
      throws IOException, InterruptedException, TimeoutException {
    Names names = jobContext.names();
    List<ResponseFile> files =
        jobContext
            .placeholders()
            .forCommandIn(jobContext.folder(), names)
            .responseFiles(templates());
    for (ResponseFile file : files) {
      Files.createDirectories(names.path(Names.folderOf(file.name())));
      Files.writeString(names.path(file.name()), file.text());
    }
    for (IndirectProgram program : ShellCommand.indirectPrograms(jobContext.commands())) {
      if (program.mayBeWritten() && program.name().contains("/")) {
        jobContext.indirectProgram(program, jobContext.folder(), null);
      }
    }
    try {
      for (ShellCommand command : jobContext.commands()) {
        int exit = jobContext.launch(command.text()).run(command);
        if (exit != 0) {
          // The files stay, so that the command can be tried by hand.
          throw new Failure(ExitCodes.describe(exit, command, TOO_LONG));
        }
      }
    } finally {
      jobContext.commandsEnded();
    }
    for (ResponseFile file : files) {
      Files.deleteIfExists(names.path(file.name()));
    }
  }
}
