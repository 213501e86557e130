package jbuild.remote;

import com.google.protobuf.Empty;
import com.google.protobuf.MessageLite;
import io.grpc.HandlerRegistry;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerMethodDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.lite.ProtoLiteUtils;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** A gRPC server on loopback, which answers each method as a test says. */
final class TestCluster implements AutoCloseable {
  /** The messages that a call gets, and how it then ends. */
  record Answer(Status status, MessageLite... replies) {}

  /** The methods that were called, without their service. */
  final List<String> calls = new CopyOnWriteArrayList<>();

  private final Map<String, Supplier<Answer>> answers = new ConcurrentHashMap<>();
  private final Server server;

  TestCluster() {
    HandlerRegistry everyMethod =
        new HandlerRegistry() {
          @Override
          public ServerMethodDefinition<?, ?> lookupMethod(String name, String authority) {
            return method(name);
          }
        };
    try {
      server =
          NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", 0))
              .fallbackHandlerRegistry(everyMethod)
              .build()
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  URI address() {
    return URI.create("grpc://127.0.0.1:" + server.getPort());
  }

  /** Gives these answers in turn, and the last one from then on. */
  void on(String method, Answer... inTurn) {
    AtomicInteger next = new AtomicInteger();
    on(method, () -> inTurn[Math.min(next.getAndIncrement(), inTurn.length - 1)]);
  }

  void on(String method, Supplier<Answer> answer) {
    answers.put(method, answer);
  }

  private ServerMethodDefinition<MessageLite, MessageLite> method(String name) {
    MethodDescriptor.Marshaller<MessageLite> any =
        ProtoLiteUtils.marshaller(Empty.getDefaultInstance());
    MethodDescriptor<MessageLite, MessageLite> descriptor =
        MethodDescriptor.newBuilder(any, any)
            .setFullMethodName(name)
            .setType(MethodDescriptor.MethodType.UNKNOWN)
            .build();
    return ServerMethodDefinition.create(
        descriptor,
        (call, headers) -> {
          calls.add(descriptor.getBareMethodName());
          Answer answer =
              answers
                  .getOrDefault(
                      descriptor.getBareMethodName(),
                      () -> new Answer(Status.UNIMPLEMENTED.withDescription(name)))
                  .get();
          call.sendHeaders(new Metadata());
          List.of(answer.replies()).forEach(call::sendMessage);
          call.close(answer.status(), new Metadata());
          return new ServerCall.Listener<>() {};
        });
  }

  @Override
  public void close() {
    server.shutdownNow();
  }
}
