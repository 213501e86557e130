package jbuild.jobserver;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import jbuild.errors.IoErrors;
import jbuild.event.Event;
import jbuild.event.Listener;
import jbuild.process.LaunchResource;
import jbuild.slots.Slots;
import org.jspecify.annotations.Nullable;

/** A session's slots, and the jobserver through which commands share them. For any thread. */
public final class Jobserver implements Closeable {
  /** Java hands a process no descriptors beyond the usual three, so a shell opens the pipe. */
  private static final String OPEN_PIPE = "exec 3<\"$1\" 4>\"$1\"; shift; exec \"$@\"";

  private static final String DESCRIPTORS = "3,4";

  private final int jobs;
  private final @Nullable JobserverClient client;
  private final Slots slots;
  private final MakeVersions versions = new MakeVersions();
  private @Nullable TokenBroker broker;

  /**
   * Sets up the slots.
   *
   * @param makeFlags the value of MAKEFLAGS, whose jobserver is then used in place of {@code jobs}
   *     if it has one that works; or null
   */
  public Jobserver(int jobs, @Nullable String makeFlags, Listener listener) {
    this.jobs = jobs;
    this.client = makeFlags == null ? null : connect(new MakeFlags(makeFlags).address(), listener);
    this.slots = client == null ? new Slots(jobs) : client.slots();
  }

  private static @Nullable JobserverClient connect(@Nullable String address, Listener listener) {
    try {
      return address == null ? null : new JobserverClient(address);
    } catch (IOException e) {
      listener.on(
          new Event.Detail("the jobserver in MAKEFLAGS is not used: " + IoErrors.of(e) + "."));
      return null;
    }
  }

  /** The slots, for the engine. */
  public Slots slots() {
    return slots;
  }

  private synchronized TokenBroker broker() {
    if (broker == null) {
      broker = new TokenBroker(slots, client != null);
    }
    return broker;
  }

  /** Lets a command borrow the free slots, beyond the one that its job has. */
  public LaunchResource.Factory serving(String commandLine) {
    return (environment, folder) -> {
      boolean named =
          versions.allowNamedPipe(commandLine, environment.getOrDefault("PATH", ""), folder);
      TokenPipe pipe = new TokenPipe(slots);
      String address = named ? MakeFlags.FIFO + pipe.path() : DESCRIPTORS;
      environment.put(
          MakeFlags.VARIABLE,
          new MakeFlags(environment.get(MakeFlags.VARIABLE)).withJobserver(jobs, address));
      // Cargo would prefer this one, which an outer Cargo may have set.
      environment.remove("CARGO_MAKEFLAGS");
      broker().add(pipe);
      return new ServedCommand(broker(), pipe, named);
    };
  }

  private record ServedCommand(TokenBroker broker, TokenPipe pipe, boolean named)
      implements LaunchResource {
    @Override
    public List<String> around(List<String> words) {
      return named
          ? words
          : Stream.concat(
                  Stream.of("sh", "-c", OPEN_PIPE, "sh", pipe.path().toString()), words.stream())
              .toList();
    }

    @Override
    public void close() throws IOException {
      broker.remove(pipe);
      pipe.close();
    }
  }

  /** Returns the tokens that were taken from a make above. No command may be running. */
  @Override
  public void close() throws IOException {
    if (client != null) {
      client.close();
    }
  }
}
