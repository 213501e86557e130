package jbuild.watcher;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import jbuild.load.ProjectLocation;
import jbuild.noop.CommandWords;
import jbuild.noop.NoOpAnswer;
import jbuild.noop.NoOpConditions;
import jbuild.session.Request;
import jbuild.session.Session;
import org.jspecify.annotations.Nullable;

/** A second jbuild's questions whether all is current, on their way to the building thread. */
public final class ClientRequests {
  /** A call that asks for a plain build, and how it wants to be told of that. */
  public record Plain(Request request, String outputMode) {}

  private record Enquiry(
      ProjectLocation location,
      Request request,
      CompletableFuture<Optional<NoOpConditions>> answer) {}

  private final ProjectLocation location;
  private final Function<CommandWords, @Nullable Plain> reader;
  private final EventSources sensors;
  private final EventQueue inbox;
  private final Queue<Enquiry> arrived = new ConcurrentLinkedQueue<>();
  private final List<Enquiry> taken = new ArrayList<>();

  ClientRequests(
      ProjectLocation location,
      Function<CommandWords, @Nullable Plain> reader,
      EventSources sensors,
      EventQueue inbox) {
    this.location = location;
    this.reader = reader;
    this.sensors = sensors;
    this.inbox = inbox;
  }

  /** On a thread of its own: waits until every save so far has been dealt with, and answers. */
  @Nullable NoOpAnswer answer(CommandWords call) {
    Plain plain = reader.apply(call);
    if (plain == null) {
      return null;
    }
    ProjectLocation theirs =
        ProjectLocation.of(
            Path.of(call.folder()).resolve(plain.request.folder()), plain.request.file());
    if (!theirs.names().root().equals(location.names().root())
        || !theirs.buildFiles().equals(location.buildFiles())
        || !sensors.flush()) {
      return null;
    }
    Enquiry enquiry = new Enquiry(theirs, plain.request, new CompletableFuture<>());
    arrived.add(enquiry);
    inbox.ring();
    return enquiry
        .answer
        .join()
        .map(
            conditions ->
                NoOpAnswer.of(
                    theirs,
                    plain.request.folder(),
                    plain.request.file(),
                    plain.outputMode,
                    conditions))
        .orElse(null);
  }

  /** Takes those that have come. The changes that precede them are in the inbox by now. */
  void take() {
    for (Enquiry enquiry = arrived.poll(); enquiry != null; enquiry = arrived.poll()) {
      taken.add(enquiry);
    }
  }

  /** Whether one has come since, whose ring may have been taken for a change's. */
  boolean hasArrivals() {
    return !arrived.isEmpty();
  }

  /** Answers those that were taken, from a session that is quiet or, with null, in the negative. */
  void settle(@Nullable Session session) {
    taken.forEach(
        enquiry ->
            enquiry.answer.complete(
                Optional.ofNullable(
                    session == null ? null : session.vouch(enquiry.location, enquiry.request))));
    taken.clear();
  }
}
