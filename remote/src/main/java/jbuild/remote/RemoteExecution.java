package jbuild.remote;

import static java.util.Objects.requireNonNull;

import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import jbuild.cache.Cluster;
import jbuild.cache.Digest;
import jbuild.cache.InvalidResponse;
import jbuild.jvm.Clock;
import jbuild.model.SharingSettings;
import jbuild.remote.wire.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Runs actions on a cluster through the Remote Execution API v2: it looks for a cached result,
 * uploads the missing inputs, starts the action, and follows it to its end.
 */
final class RemoteExecution implements Cluster {
  private static final int SHA256 = 1;

  /** Well within the 4 MB that gRPC takes in a message, and quick on a slow connection. */
  private static final long LARGEST_BATCH = 1 << 21;

  /** How long an action may be queued and run, in addition to its own timeout if it has one. */
  private static final Duration LONGEST_ACTION = Duration.ofHours(1);

  /** The pause before it asks again, when the server ends the stream of an unfinished operation. */
  private static final long RECONNECT_MILLIS = 100;

  private final GrpcConnection connection;
  private final Clock clock;
  private final String instance;
  private final Map<String, String> platform;
  private @Nullable ClusterStorage storage;

  RemoteExecution(GrpcConnection connection, SharingSettings settings, Clock clock) {
    this.clock = clock;
    this.connection = connection;
    this.instance = Objects.requireNonNullElse(settings.instance(), "");
    this.platform = settings.platform();
  }

  private Wire.Capabilities capabilities() throws IOException, InterruptedException {
    return connection.call(
        GrpcConnection.API + "Capabilities/GetCapabilities",
        Wire.Named.newBuilder().setName(instance).build(),
        Wire.Capabilities.getDefaultInstance(),
        "");
  }

  private ClusterStorage storage() throws IOException, InterruptedException {
    synchronized (this) {
      if (storage != null) {
        return storage;
      }
    }
    Wire.Capabilities capabilities = capabilities();
    Wire.Capabilities.Execution execution = capabilities.getExecution();
    if (!execution.getEnabled()
        || (execution.getDigestFunction() != SHA256
            && !execution.getDigestFunctionsList().contains(SHA256))) {
      throw new IOException(
          execution.getEnabled() ? "it does not use SHA-256" : "it does not run commands");
    }
    long limit = capabilities.getCache().getLargestBatch();
    synchronized (this) {
      storage =
          storage != null
              ? storage
              : new ClusterStorage(
                  connection, instance, limit > 0 ? Math.min(limit, LARGEST_BATCH) : LARGEST_BATCH);
      return storage;
    }
  }

  @Override
  public boolean fetch(Map<Digest, Path> wanted) throws IOException, InterruptedException {
    return storage().download(wanted);
  }

  @Override
  public @Nullable Outcome run(RemoteAction remoteAction) throws IOException, InterruptedException {
    ClusterStorage blobs = storage();
    RemoteActionInputs inputs = new RemoteActionInputs(remoteAction, platform);
    Outcome earlier = remoteAction.reuse() ? lookUp(inputs, blobs) : null;
    if (earlier != null) {
      return earlier;
    }
    for (boolean again = false; ; again = true) {
      try {
        blobs.upload(inputs.blobs, inputs.action.getHash());
        Wire.ExecuteResponse response = execute(inputs, remoteAction);
        if (response.getStatus().getCode() == Status.Code.DEADLINE_EXCEEDED.value()) {
          return null;
        }
        GrpcError.check(response.getStatus());
        return response.getResult().getExitCode() != 0
            ? null
            : new Outcome(
                new RemoteActionResults(blobs).read(response.getResult()), response.getCached());
      } catch (GrpcError e) {
        if (e.code == Status.Code.INVALID_ARGUMENT) {
          // This action is at fault and not the cluster, as when an input was saved while it was
          // being sent.
          throw new InvalidResponse(requireNonNull(e.getMessage()));
        } else if (again || e.code != Status.Code.FAILED_PRECONDITION) {
          throw e;
        }
        // The cluster has evicted an input since it reported having it, so upload once more.
      }
    }
  }

  private @Nullable Outcome lookUp(RemoteActionInputs inputs, ClusterStorage blobs)
      throws IOException, InterruptedException {
    try {
      Wire.ResultRequest request =
          Wire.ResultRequest.newBuilder().setInstance(instance).setAction(inputs.action).build();
      Wire.Result result =
          connection.call(
              GrpcConnection.API + "ActionCache/GetActionResult",
              request,
              Wire.Result.getDefaultInstance(),
              inputs.action.getHash());
      return result.getExitCode() != 0
          ? null
          : new Outcome(new RemoteActionResults(blobs).read(result), true);
    } catch (GrpcError e) {
      if (e.code != Status.Code.NOT_FOUND) {
        throw e;
      }
      return null;
    }
  }

  private Wire.ExecuteResponse execute(RemoteActionInputs inputs, RemoteAction remoteAction)
      throws IOException, InterruptedException {
    Wire.ExecuteRequest request =
        Wire.ExecuteRequest.newBuilder()
            .setInstance(instance)
            .setAction(inputs.action)
            .setSkipCache(!remoteAction.reuse())
            .build();
    long deadline =
        clock.nanoTime()
            + LONGEST_ACTION
                .plus(Objects.requireNonNullElse(remoteAction.timeout(), Duration.ZERO))
                .toNanos();
    AtomicReference<String> name = new AtomicReference<>("");
    try {
      Wire.Operation done = Wire.Operation.getDefaultInstance();
      while (!done.getDone()) {
        done = connection.withRetries(() -> follow(request, name, deadline));
      }
      GrpcError.check(done.getError());
      return Wire.ExecuteResponse.parseFrom(done.getResponse().getValue());
    } catch (InterruptedException e) {
      if (!"".equals(name.get())) {
        // Servers need not offer this, so nobody waits for the reply.
        Wire.Named operation = Wire.Named.newBuilder().setName(requireNonNull(name.get())).build();
        connection
            .open(
                "google.longrunning.Operations/CancelOperation",
                MethodDescriptor.MethodType.UNARY,
                operation,
                inputs.action.getHash())
            .sendOnly(operation);
      }
      throw e;
    }
  }

  /**
   * Starts the operation or, if {@code name} is known, waits for it again. The result is not done
   * if the server ended the stream early.
   */
  private Wire.Operation follow(
      Wire.ExecuteRequest request, AtomicReference<String> name, long deadline)
      throws IOException, InterruptedException {
    String known = requireNonNull(name.get());
    String method =
        GrpcConnection.API + (known.isEmpty() ? "Execution/Execute" : "Execution/WaitExecution");
    GrpcConnection.Attempt<Wire.Capabilities> checkAlive =
        () -> {
          checkDeadline(deadline);
          return capabilities();
        };
    try (GrpcCall<Wire.Operation> call =
        connection.open(
            method,
            MethodDescriptor.MethodType.SERVER_STREAMING,
            Wire.Operation.getDefaultInstance(),
            request.getAction().getHash())) {
      call.sendOnly(known.isEmpty() ? request : Wire.Named.newBuilder().setName(known).build());
      boolean heard = false;
      for (Wire.Operation operation = call.next(checkAlive);
          operation != null;
          operation = call.next(checkAlive)) {
        if (operation.getDone()) {
          return operation;
        }
        checkDeadline(deadline);
        name.set(operation.getName());
        heard = true;
      }
      if (!heard) {
        throw new GrpcError(Status.UNAVAILABLE.withDescription("it said nothing of an operation"));
      }
      clock.sleep(RECONNECT_MILLIS);
      return Wire.Operation.getDefaultInstance();
    } catch (GrpcError e) {
      if (known.isEmpty() || e.code != Status.Code.NOT_FOUND) {
        throw e;
      }
      name.set("");
      throw new GrpcError(Status.ABORTED.withDescription("it has lost an operation"));
    }
  }

  private void checkDeadline(long deadline) throws GrpcError {
    if (clock.nanoTime() - deadline > 0) {
      throw GrpcCall.timeout();
    }
  }

  @Override
  public void close() {
    connection.close();
  }
}
