package jbuild.remote;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.MessageLite;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import jbuild.cache.InvalidResponse;
import org.jspecify.annotations.Nullable;

/** A blocking view of one gRPC call. Every wait has a timeout, and closing cancels the call. */
final class GrpcCall<R extends MessageLite> implements AutoCloseable {

  /** How long a server may send nothing before a wait times out. */
  static final long TIMEOUT_SECONDS = 20;

  private final ClientCall<MessageLite, R> call;
  private final BlockingQueue<Optional<R>> replies = new LinkedBlockingQueue<>();
  private final Semaphore ready = new Semaphore(0);
  private volatile @Nullable Status end;

  GrpcCall(ClientCall<MessageLite, R> call, Metadata headers) {
    this.call = call;
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(R reply) {
            replies.add(Optional.of(reply));
          }

          @Override
          public void onReady() {
            ready.release();
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            end = status;
            replies.add(Optional.empty());
            ready.release();
          }
        },
        headers);
    call.request(1);
  }

  static GrpcError timeout() {
    return new GrpcError(Status.DEADLINE_EXCEEDED.withDescription("it does not answer in time"));
  }

  /** Sends the call's only request. */
  GrpcCall<R> sendOnly(MessageLite request) {
    call.sendMessage(request);
    call.halfClose();
    return this;
  }

  /**
   * Sends one request of a stream once flow control allows it. Returns false if the server has
   * ended the call.
   */
  boolean send(MessageLite request, boolean last) throws GrpcError, InterruptedException {
    while (!call.isReady() && end == null) {
      if (!ready.tryAcquire(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
        throw timeout();
      }
    }
    if (end != null) {
      return false;
    }
    call.sendMessage(request);
    if (last) {
      call.halfClose();
    }
    return true;
  }

  /** The next reply, or null after the last. */
  @Nullable R next() throws IOException, InterruptedException {
    return next(
        () -> {
          throw timeout();
        });
  }

  /**
   * As {@link #next()}, but at each timeout it runs {@code onTimeout}, and goes on waiting unless
   * that throws.
   */
  @Nullable R next(GrpcConnection.Attempt<?> onTimeout) throws IOException, InterruptedException {
    Optional<R> reply = replies.poll(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    while (reply == null) {
      onTimeout.run();
      reply = replies.poll(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    }
    if (reply.isPresent()) {
      call.request(1);
    } else if (!requireNonNull(end).isOk()) {
      throw new GrpcError(end);
    }
    return reply.orElse(null);
  }

  /** Waits for the call's only reply, and for the call to end well. */
  R onlyReply() throws IOException, InterruptedException {
    R reply = next();
    if (reply == null) {
      throw new InvalidResponse("a call got no reply");
    }
    next();
    return reply;
  }

  @Override
  public void close() {
    call.cancel("it is no longer wanted", null);
  }
}
