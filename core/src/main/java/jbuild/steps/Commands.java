package jbuild.steps;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeoutException;
import jbuild.exec.Exits;
import jbuild.exec.Script;
import jbuild.exec.ShellCommand;
import jbuild.graph.Failure;
import jbuild.rules.Action;
import jbuild.rules.Execution;
import jbuild.rules.Placeholders;
import jbuild.text.Hash;
import jbuild.text.Template;

/** Runs shell commands in turn, until one fails. */
public record Commands(List<Script> scripts) implements Action {

  @Override
  public long fingerprint() {
    return new Hash().add("run").add(templates().stream().map(Template::source).toList()).value();
  }

  @Override
  public List<Template> templates() {
    return scripts.stream().map(Script::template).toList();
  }

  @Override
  public List<ShellCommand> commands(Placeholders placeholders) {
    return scripts.stream().map(script -> script.expand(placeholders::value)).toList();
  }

  @Override
  public void run(Execution execution) throws IOException, InterruptedException, TimeoutException {
    for (ShellCommand command : execution.commands()) {
      int exit = execution.launch(command.text()).run(command);
      if (exit != 0) {
        throw new Failure(Exits.describe(exit));
      }
    }
  }
}
