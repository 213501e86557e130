package jbuild.remote;

import com.google.protobuf.MessageLite;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.TlsChannelCredentials;
import io.grpc.protobuf.lite.ProtoLiteUtils;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import jbuild.jvm.Clock;
import jbuild.remote.wire.Wire;

/**
 * The gRPC channel to a cluster. It adds the user's headers to every call, and retries after
 * transient errors. Safe for any thread.
 */
final class GrpcConnection implements AutoCloseable {
  static final String API = "build.bazel.remote.execution.v2.";

  private static final int MOST_TRIES = 5;
  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final int LARGEST_MESSAGE = 1 << 26;

  /** An exchange with the server that is safe to repeat. */
  @FunctionalInterface
  interface Attempt<T> {
    T run() throws IOException, InterruptedException;
  }

  private final ManagedChannel channel;
  private final Clock clock;
  private final Metadata headers = new Metadata();
  private final String invocation = UUID.randomUUID().toString();

  /**
   * Prepares a channel, which connects on first use.
   *
   * @param headerVariables for each header's name, the environment variable that holds its value
   */
  GrpcConnection(URI address, Map<String, String> headerVariables, Clock clock) {
    this.clock = clock;
    headerVariables.forEach(
        (name, variable) -> {
          String value = System.getenv(variable);
          if (value == null) {
            throw new IllegalArgumentException(
                "the environment variable for its header " + name + " is not set");
          }
          headers.put(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER), value.strip());
        });
    boolean tls = address.getScheme().equals("grpcs");
    int port = address.getPort() >= 0 ? address.getPort() : tls ? 443 : 80;
    channel =
        Grpc.newChannelBuilderForAddress(
                address.getHost().replaceAll("[\\[\\]]", ""),
                port,
                tls ? TlsChannelCredentials.create() : InsecureChannelCredentials.create())
            .maxInboundMessageSize(LARGEST_MESSAGE)
            .build();
  }

  /**
   * Begins a call.
   *
   * @param reply a message of the reply's type, which gRPC also returns in place of an empty reply
   * @param action the hash of the action that the call is for, or ""
   */
  <R extends MessageLite> GrpcCall<R> open(
      String method, MethodDescriptor.MethodType type, R reply, String action) {
    MethodDescriptor<MessageLite, R> descriptor =
        MethodDescriptor.newBuilder(
                ProtoLiteUtils.<MessageLite>marshaller(Wire.Named.getDefaultInstance()),
                ProtoLiteUtils.marshaller(reply))
            .setFullMethodName(method)
            .setType(type)
            .build();
    Metadata all = new Metadata();
    all.merge(headers);
    Wire.Metadata about =
        Wire.Metadata.newBuilder()
            .setTool(Wire.Pair.newBuilder().setName("jbuild"))
            .setAction(action)
            .setInvocation(invocation)
            .build();
    all.put(
        Metadata.Key.of(API + "requestmetadata-bin", Metadata.BINARY_BYTE_MARSHALLER),
        about.toByteArray());
    return new GrpcCall<>(channel.newCall(descriptor, CallOptions.DEFAULT), all);
  }

  /**
   * Makes a call with one request and one reply, with retries. The parameters are those of {@link
   * #open}.
   */
  <R extends MessageLite> R call(String method, MessageLite request, R reply, String action)
      throws IOException, InterruptedException {
    return withRetries(
        () -> {
          try (GrpcCall<R> exchange =
              open(method, MethodDescriptor.MethodType.UNARY, reply, action)) {
            return exchange.sendOnly(request).onlyReply();
          }
        });
  }

  /**
   * Runs an attempt up to five times, as long as its errors are transient. The pause between tries
   * starts at 100 ms and doubles, and a random amount of up to as much again is added to it.
   */
  <T> T withRetries(Attempt<T> attempt) throws IOException, InterruptedException {
    for (int tries = 1; ; tries++) {
      try {
        return attempt.run();
      } catch (GrpcError e) {
        if (!e.isTransient() || tries == MOST_TRIES) {
          throw e;
        }
        long pause = FIRST_PAUSE_MILLIS << (tries - 1);
        clock.sleep(pause + ThreadLocalRandom.current().nextLong(pause));
        channel.resetConnectBackoff();
      }
    }
  }

  @Override
  public void close() {
    channel.shutdown();
  }
}
