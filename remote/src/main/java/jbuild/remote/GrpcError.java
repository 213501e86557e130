package jbuild.remote;

import io.grpc.Status;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import jbuild.remote.wire.Wire;

/** A gRPC call ended with a status other than OK. */
final class GrpcError extends IOException {
  private static final Set<Status.Code> TRANSIENT =
      EnumSet.of(
          Status.Code.UNAVAILABLE,
          Status.Code.RESOURCE_EXHAUSTED,
          Status.Code.ABORTED,
          Status.Code.INTERNAL,
          Status.Code.UNKNOWN);

  final Status.Code code;

  GrpcError(Status status) {
    super(
        status.getCode()
            + (status.getDescription() == null
                ? ""
                : ", " + status.getDescription().lines().findFirst().orElse(""))
            + (status.getCause() == null ? "" : ", " + status.getCause().getMessage()));
    code = status.getCode();
  }

  /** Throws unless a status that came within a reply is OK. */
  static void check(Wire.Status status) throws GrpcError {
    if (status.getCode() != 0) {
      throw new GrpcError(
          Status.fromCodeValue(status.getCode()).withDescription(status.getMessage()));
    }
  }

  /** Whether the same call may succeed if it is tried again. */
  boolean isTransient() {
    return TRANSIENT.contains(code);
  }
}
