package jbuild.history;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import jbuild.event.Event;
import jbuild.process.CapturedOutput;

/** What a job ran and printed. For any of its threads. */
public final class JobTranscript {
  private static final OutputStream TERMINAL = new FileOutputStream(FileDescriptor.out);

  private final boolean ownsTerminal;
  private final List<String> commands = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private CapturedOutput output = new CapturedOutput();
  private Event.Status status = Event.Status.RAN;
  private boolean remote;

  public JobTranscript(boolean ownsTerminal) {
    this.ownsTerminal = ownsTerminal;
  }

  public boolean ownsTerminal() {
    return ownsTerminal;
  }

  public synchronized CapturedOutput output() {
    return output;
  }

  /** Where the job's printing goes: to its output, or straight to the terminal if it has that. */
  public OutputStream stream() {
    return ownsTerminal ? TERMINAL : output();
  }

  /** Notes where the job's outputs came from. Without this call, the job ran on this machine. */
  public synchronized void cameFrom(Event.Status how, boolean cluster) {
    status = how;
    remote = cluster;
  }

  public synchronized Event.Status status() {
    return status;
  }

  public synchronized boolean isRemote() {
    return remote;
  }

  public String outputTail() {
    return output().outputTail();
  }

  /** Notes a command that the job runs. */
  public synchronized void ran(String command) {
    commands.add(command);
  }

  public synchronized List<String> commands() {
    return List.copyOf(commands);
  }

  /** Notes a warning that is to stand until the job's next run. */
  public synchronized void warn(String message) {
    warnings.add(message);
  }

  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Forgets all that was noted, for a job that starts over. */
  public synchronized void clear() {
    commands.clear();
    warnings.clear();
    cameFrom(Event.Status.RAN, false);
    output = new CapturedOutput();
  }
}
