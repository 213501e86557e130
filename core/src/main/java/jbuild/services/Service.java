package jbuild.services;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import jbuild.errors.Failure;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.files.Names;
import jbuild.jvm.DaemonThreads;
import jbuild.model.RuleSetting;
import jbuild.plan.JobSpec;
import jbuild.process.ExitCodes;
import jbuild.process.LineStream;
import jbuild.process.ProcessLaunch;
import jbuild.process.ProcessTree;
import jbuild.shell.ShellCommand;
import jbuild.store.ProjectLock;
import jbuild.text.Durations;
import jbuild.text.Hash;

/** One long-running process, on a thread of its own. What it prints is reported line by line. */
final class Service {

  private final JobSpec spec;
  private final Names names;
  private final Listener listener;
  private final String readyText;
  private final Thread thread = DaemonThreads.thread("jbuild-service", this::run);

  /**
   * Completes with an empty text once the service is ready, or with the reason why it never will
   * be.
   */
  private final CompletableFuture<String> ready = new CompletableFuture<>();

  /** Completes when the service has ended, with whether it ended well. */
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  Service(JobSpec spec, Names names, Listener listener) {
    this.spec = spec;
    this.names = names;
    this.listener = listener;
    this.readyText = spec.job().rule().get(RuleSetting.READY);
  }

  /** Starts the service and waits until it is ready, for no longer than the task's timeout. */
  void start() throws InterruptedException {
    reportHealth(Event.Health.STARTING);
    thread.start();
    Duration limit = spec.job().rule().find(RuleSetting.TIMEOUT);
    try {
      String trouble =
          ready.get(limit == null ? Long.MAX_VALUE : limit.toMillis(), TimeUnit.MILLISECONDS);
      if (!trouble.isEmpty()) {
        throw new Failure(trouble);
      }
    } catch (TimeoutException e) {
      throw new Failure(
          withReadyHint(
              "it was stopped at its timeout of " + Durations.format(requireNonNull(limit))));
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  private String withReadyHint(String trouble) {
    return trouble + (readyText.isEmpty() ? "" : "; it never printed \"" + readyText + "\"");
  }

  private void run() {
    Lines lines = new Lines();
    String trouble = "";
    boolean couldRun = true;
    try (ProjectLock lock = ProjectLock.acquire(lockFolder(), Service::refuseSecondCopy)) {
      String killed = lock.killedHolder();
      if (killed != null && !killed.equals(Long.toString(ProcessHandle.current().pid()))) {
        ProcessTree.endAllOf(names.root(), killed);
      }
      ready(readyText.isEmpty());
      for (Iterator<ShellCommand> commands = spec.commands().iterator();
          commands.hasNext() && trouble.isEmpty(); ) {
        ProcessLaunch launch = new ProcessLaunch(names.root(), names.path(spec.folder()));
        launch.environment().putAll(spec.env());
        int exit = launch.output(lines, lines).leaveNothingBehind().run(commands.next());
        trouble = exit == 0 ? "" : ExitCodes.describe(exit);
      }
    } catch (Failure | IOException | TimeoutException e) {
      trouble = "it could not run: " + e.getMessage();
      couldRun = false;
    } catch (InterruptedException e) {
      lines.endLine();
      reportHealth(Event.Health.STOPPED);
      ended.complete(true);
      return;
    }
    lines.endLine();
    if (!ready.complete(
        couldRun ? withReadyHint(trouble.isEmpty() ? "it ended" : trouble) : trouble)) {
      String service = "the service \"" + spec.job().id() + "\" has ";
      listener.on(
          trouble.isEmpty()
              ? new Event.Warning(service + "ended.")
              : new Event.BuildError(service + "died: " + trouble + "."));
    }
    reportHealth(trouble.isEmpty() ? Event.Health.ENDED : Event.Health.DIED);
    ended.complete(trouble.isEmpty());
  }

  private void reportHealth(Event.Health health) {
    listener.on(new Event.ServiceChanged(spec.job().id(), health));
  }

  private Path lockFolder() {
    return names.path(Names.STATE + "/services/" + Long.toHexString(Hash.of(spec.job().id())));
  }

  private static void refuseSecondCopy(String holder) {
    throw new Failure(holder + " runs this service already");
  }

  private void ready(boolean isUp) {
    if (isUp && !ready.isDone()) {
      reportHealth(Event.Health.UP);
      ready.complete("");
    }
  }

  void askToStop() {
    thread.interrupt();
  }

  void awaitEnd() {
    ended.join();
  }

  boolean hasEnded() {
    return ended.isDone();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The action cannot fail.
  void whenEnded(Consumer<Boolean> action) {
    ended.thenAccept(action);
  }

  private void printed(String line) {
    listener.on(new Event.ServiceOutput(spec.job().id(), line));
    ready(announcesReady(line));
  }

  private boolean announcesReady(String text) {
    return !ready.isDone() && text.replaceAll("\\e\\[[0-9;]*m", "").contains(readyText);
  }

  /** The text that says that it is ready may be a prompt, which does not end its line. */
  private final class Lines extends LineStream {
    Lines() {
      super(Service.this::printed);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
      super.write(bytes, offset, length);
      if (announcesReady(unfinishedLine())) {
        endLine();
      }
    }
  }
}
