package jbuild.watcher;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import jbuild.load.ProjectLocation;
import jbuild.noop.CommandWords;
import jbuild.noop.NoOpAnswer;
import jbuild.noop.NoOpConditions;
import jbuild.noop.WatchSocket;
import jbuild.session.Request;
import jbuild.session.Session;
import org.jspecify.annotations.Nullable;

/**
 * Answers a second jbuild in the project, which asks this watch whether its targets are current so
 * that it can exit without building. A question arrives on a thread of the socket, and is answered
 * by the thread that builds once all earlier saves have been dealt with.
 */
public final class ClientRequests {

  /**
   * A command line that asks only for current targets, and the way in which it prints that they
   * are.
   */
  public record PlainBuild(Request request, String outputMode) {}

  /** Reads and prints as the program's command line does. */
  public interface CommandLine extends WatchSocket.IdleLine {
    /** Parses the command line of a second jbuild, and gives null unless it is a plain build. */
    @Nullable PlainBuild parse(CommandWords call);
  }

  private record Query(
      ProjectLocation location,
      Request request,
      CompletableFuture<Optional<NoOpConditions>> answer) {}

  private final ProjectLocation location;
  private final CommandLine commandLine;
  private final EventSources sources;
  private final EventQueue queue;
  private final Queue<Query> arrived = new ConcurrentLinkedQueue<>();
  private final List<Query> taken = new ArrayList<>();

  ClientRequests(
      ProjectLocation location, CommandLine commandLine, EventSources sources, EventQueue queue) {
    this.location = location;
    this.commandLine = commandLine;
    this.sources = sources;
    this.queue = queue;
  }

  WatchSocket.IdleLine idleLine() {
    return commandLine;
  }

  /**
   * Blocks until every save so far has been dealt with. Returns the no-op answer, or null if the
   * caller has to build for itself. The thread that builds must not call this.
   */
  @Nullable NoOpAnswer answer(CommandWords call) {
    PlainBuild build = commandLine.parse(call);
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
        .map(
            conditions ->
                NoOpAnswer.of(
                    theirs,
                    build.request.folder(),
                    build.request.file(),
                    build.outputMode,
                    conditions))
        .orElse(null);
  }

  /**
   * Takes the questions that have arrived, for {@link #answerTaken}. The events of all changes that
   * preceded them are in the queue by now.
   */
  void take() {
    for (Query query = arrived.poll(); query != null; query = arrived.poll()) {
      taken.add(query);
    }
  }

  /**
   * Whether a question has arrived since {@link #take}. If so the loop must not wait, since taking
   * events from the queue may have used up that question's wake-up.
   */
  boolean hasUntaken() {
    return !arrived.isEmpty();
  }

  /**
   * Answers the questions that were taken.
   *
   * @param session an idle session, or null to answer that nothing is known to be current
   */
  void answerTaken(@Nullable Session session) {
    taken.forEach(
        query ->
            query.answer.complete(
                Optional.ofNullable(
                    session == null
                        ? null
                        : session.noOpConditions(query.location, query.request))));
    taken.clear();
  }
}
