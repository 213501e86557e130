package jbuild.jobs;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import jbuild.exec.Launch;
import jbuild.exec.ShellCommand;
import jbuild.files.AtomicFile;
import jbuild.files.Names;
import jbuild.graph.Failure;
import jbuild.rules.Execution;
import jbuild.rules.Job;

/** One try of a job, as its action sees it. */
final class Running implements Execution {
  private final Workshop workshop;
  private final Order order;
  private final Outputs outputs;
  private final Transcript transcript;
  private final long startNanos = System.nanoTime();

  Running(Workshop workshop, Order order, Outputs outputs, Transcript transcript) {
    this.workshop = workshop;
    this.order = order;
    this.outputs = outputs;
    this.transcript = transcript;
  }

  @Override
  public Job job() {
    return order.job();
  }

  @Override
  public Names names() {
    return workshop.names();
  }

  @Override
  public List<Source> sources() {
    return order.sources();
  }

  @Override
  public List<ShellCommand> commands() {
    return order.commands();
  }

  @Override
  public Launch launch(String commandLine) throws IOException {
    outputs.clearOld();
    transcript.ran(commandLine);
    String folder = order.surroundings().folder();
    if (!folder.equals(".") && !workshop.disk().stamp(folder).isFolder()) {
      throw new Failure("its cwd, " + folder + ", is not a folder");
    }
    Launch launch = new Launch(names().root(), names().path(folder));
    launch.environment().putAll(order.surroundings().env());
    Duration timeout = job().rule().policy().timeout();
    launch.limit(timeout == null ? null : timeout.minusNanos(System.nanoTime() - startNanos));
    return transcript.ownsTerminal()
        ? launch.inheritStreams()
        : launch.output(transcript.output(), transcript.output());
  }

  @Override
  public void replace(String name, AtomicFile.Content content) throws IOException {
    outputs.replace(name, content);
  }
}
