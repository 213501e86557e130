package jbuild.remote;

import io.grpc.Status;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import jbuild.remote.wire.Wire;

/** A call that ended in one of gRPC's codes other than OK. */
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

  static void check(Wire.Status status) throws GrpcError {
    if (status.getCode() != 0) {
      throw new GrpcError(
          Status.fromCodeValue(status.getCode()).withDescription(status.getMessage()));
    }
  }

  /** Whether another try may go better. */
  boolean isTransient() {
    return TRANSIENT.contains(code);
  }
}
