package jbuild.watcher;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import jbuild.session.Assurance;
import jbuild.session.Call;
import jbuild.session.Proviso;
import jbuild.session.Request;
import jbuild.session.Session;
import jbuild.session.Site;
import org.jspecify.annotations.Nullable;

/** A second jbuild's questions whether all is current, on their way to the building thread. */
public final class Enquiries {
  /** A call that asks for a plain build, and how it wants to be told of that. */
  public record Plain(Request request, String manner) {}

  private record Enquiry(Site site, Request request, CompletableFuture<Optional<Proviso>> answer) {}

  private final Site site;
  private final Function<Call, @Nullable Plain> reader;
  private final Sensors sensors;
  private final Inbox inbox;
  private final Queue<Enquiry> arrived = new ConcurrentLinkedQueue<>();
  private final List<Enquiry> taken = new ArrayList<>();

  Enquiries(Site site, Function<Call, @Nullable Plain> reader, Sensors sensors, Inbox inbox) {
    this.site = site;
    this.reader = reader;
    this.sensors = sensors;
    this.inbox = inbox;
  }

  /** On a thread of its own: waits until every save so far has been dealt with, and answers. */
  @Nullable Assurance answer(Call call) {
    Plain plain = reader.apply(call);
    if (plain == null) {
      return null;
    }
    Site theirs =
        Site.of(Path.of(call.folder()).resolve(plain.request.folder()), plain.request.file());
    if (!theirs.names().root().equals(site.names().root())
        || !theirs.buildFiles().equals(site.buildFiles())
        || !sensors.flush()) {
      return null;
    }
    Enquiry enquiry = new Enquiry(theirs, plain.request, new CompletableFuture<>());
    arrived.add(enquiry);
    inbox.ring();
    return enquiry
        .answer
        .join()
        .map(proviso -> Assurance.of(theirs, plain.request, plain.manner, proviso))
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
                    session == null ? null : session.vouch(enquiry.site, enquiry.request))));
    taken.clear();
  }
}
