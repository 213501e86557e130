package jbuild.watcher;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import jbuild.session.CommandWords;
import jbuild.session.NoOpAnswer;
import jbuild.session.NoOpConditions;
import jbuild.session.ProjectLocation;
import jbuild.session.Request;
import jbuild.session.Session;
import org.jspecify.annotations.Nullable;

/** A second jbuild's questions whether all is current, on their way to the building thread. */
public final class ClientRequests {
  /** A call that asks for a plain build, and how it wants to be told of that. */
  public record PlainBuild(Request request, String outputMode) {}

  private record Query(
      ProjectLocation location,
      Request request,
      CompletableFuture<Optional<NoOpConditions>> answer) {}

  private final ProjectLocation location;
  private final Function<CommandWords, @Nullable PlainBuild> parser;
  private final EventSources sources;
  private final EventQueue queue;
  private final Queue<Query> arrived = new ConcurrentLinkedQueue<>();
  private final List<Query> taken = new ArrayList<>();

  ClientRequests(
      ProjectLocation location,
      Function<CommandWords, @Nullable PlainBuild> parser,
      EventSources sources,
      EventQueue queue) {
    this.location = location;
    this.parser = parser;
    this.sources = sources;
    this.queue = queue;
  }

  /** On a thread of its own: waits until every save so far has been dealt with, and answers. */
  @Nullable NoOpAnswer answer(CommandWords call) {
    PlainBuild build = parser.apply(call);
    if (build == null) {
      return null;
    }
    ProjectLocation theirs =
        ProjectLocation.of(
            Path.of(call.folder()).resolve(build.request.folder()), build.request.file());
    if (!theirs.names().root().equals(location.names().root())
        || !theirs.buildFiles().equals(location.buildFiles())
        || !sources.flush()) {
      return null;
    }
    Query query = new Query(theirs, build.request, new CompletableFuture<>());
    arrived.add(query);
    queue.wake();
    return query
        .answer
        .join()
        .map(conditions -> NoOpAnswer.of(theirs, build.request, build.outputMode, conditions))
        .orElse(null);
  }

  /** Takes those that have come. The changes that precede them are in the inbox by now. */
  void take() {
    for (Query query = arrived.poll(); query != null; query = arrived.poll()) {
      taken.add(query);
    }
  }

  /** Whether one has come since, whose ring may have been taken for a change's. */
  boolean hasUntaken() {
    return !arrived.isEmpty();
  }

  /** Answers those that were taken, from a session that is quiet or, with null, in the negative. */
  void answerTaken(@Nullable Session session) {
    taken.forEach(
        query ->
            query.answer.complete(
                Optional.ofNullable(
                    session == null ? null : session.vouch(query.location, query.request))));
    taken.clear();
  }
}
