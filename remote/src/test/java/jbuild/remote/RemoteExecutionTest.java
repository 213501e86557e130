package jbuild.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import jbuild.cache.Cluster;
import jbuild.jvm.Clock;
import jbuild.model.SharingSettings;
import jbuild.remote.TestCluster.Answer;
import jbuild.remote.wire.Wire;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class RemoteExecutionTest {
  private static final Answer UNAVAILABLE = new Answer(Status.UNAVAILABLE.withDescription("busy"));
  private static final Wire.Operation RUNNING = Wire.Operation.newBuilder().setName("op").build();
  private static final Answer DONE =
      new Answer(Status.OK, RUNNING.toBuilder().setDone(true).build());

  private final Clock.Fake clock = new Clock.Fake();
  @AutoClose private final TestCluster server = new TestCluster();

  @AutoClose
  private final RemoteExecution cluster =
      new RemoteExecution(
          new GrpcConnection(server.address(), Map.of(), clock), SharingSettings.NONE, clock);

  @BeforeEach
  void offerExecutionAndStorage() {
    Wire.Capabilities.Execution.Builder sha256 =
        Wire.Capabilities.Execution.newBuilder().setEnabled(true).setDigestFunction(1);
    server.on(
        "GetCapabilities",
        new Answer(Status.OK, Wire.Capabilities.newBuilder().setExecution(sha256).build()));
    server.on("FindMissingBlobs", new Answer(Status.OK, Wire.Digests.getDefaultInstance()));
    server.on("BatchUpdateBlobs", new Answer(Status.OK, Wire.Receipts.getDefaultInstance()));
  }

  private Cluster.@Nullable Outcome run(@Nullable Duration timeout) throws Exception {
    return cluster.run(
        new Cluster.RemoteAction(
            List.of("true"),
            new TreeMap<>(),
            List.of(),
            Map.of(),
            List.of(),
            timeout,
            false,
            true));
  }

  private List<String> executionCalls() {
    return server.calls.stream().filter(method -> method.contains("Execut")).toList();
  }

  @Test
  void aTransientErrorIsTriedAgain() throws Exception {
    server.on("Execute", UNAVAILABLE, UNAVAILABLE, DONE);
    assertThat(run(null)).isNotNull();
    assertThat(executionCalls()).containsExactly("Execute", "Execute", "Execute");
  }

  @Test
  void pausesDoubleWithJitterAndTheFifthFailureIsFinal() {
    server.on("GetCapabilities", UNAVAILABLE);
    assertThatThrownBy(() -> run(null)).hasMessage("UNAVAILABLE, busy");
    assertThat(server.calls).hasSize(5);
    assertThat(clock.sleeps())
        .satisfiesExactly(
            pause -> assertThat(pause).isBetween(100L, 199L),
            pause -> assertThat(pause).isBetween(200L, 399L),
            pause -> assertThat(pause).isBetween(400L, 799L),
            pause -> assertThat(pause).isBetween(800L, 1599L));
  }

  @Test
  void nothingIsUploadedWhenTheClusterLacksNothing() throws Exception {
    server.on("Execute", DONE);
    assertThat(run(null)).isNotNull();
    assertThat(server.calls).contains("FindMissingBlobs").doesNotContain("BatchUpdateBlobs");
  }

  @Test
  void aRefusalIsNotTriedAgain() {
    server.on("GetCapabilities", new Answer(Status.PERMISSION_DENIED));
    assertThatThrownBy(() -> run(null)).hasMessage("PERMISSION_DENIED");
    assertThat(server.calls).containsExactly("GetCapabilities");
    assertThat(clock.sleeps()).isEmpty();
  }

  @Test
  void aBrokenStreamIsRejoinedWithoutRunningTheActionTwice() throws Exception {
    server.on("Execute", new Answer(Status.UNAVAILABLE, RUNNING));
    server.on("WaitExecution", DONE);
    assertThat(run(null)).isNotNull();
    assertThat(executionCalls()).containsExactly("Execute", "WaitExecution");
  }

  @Test
  void anOperationThatTheClusterHasLostIsStartedAgain() throws Exception {
    server.on("Execute", new Answer(Status.OK, RUNNING), DONE);
    server.on("WaitExecution", new Answer(Status.NOT_FOUND));
    assertThat(run(null)).isNotNull();
    assertThat(executionCalls()).containsExactly("Execute", "WaitExecution", "Execute");
  }

  @Test
  void evictedInputsAreUploadedAgainButOnlyOnce() {
    server.on("Execute", new Answer(Status.FAILED_PRECONDITION));
    assertThatThrownBy(() -> run(null)).hasMessage("FAILED_PRECONDITION");
    assertThat(executionCalls()).containsExactly("Execute", "Execute");
    assertThat(server.calls).filteredOn("FindMissingBlobs"::equals).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({", 6", "PT30M, 9"})
  void anActionIsGivenUpAnHourAfterItsOwnTimeout(@Nullable Duration timeout, int waits) {
    server.on("Execute", new Answer(Status.OK, RUNNING));
    server.on(
        "WaitExecution",
        () -> {
          clock.advance(Duration.ofMinutes(10));
          return new Answer(Status.OK, RUNNING);
        });
    assertThatThrownBy(() -> run(timeout))
        .hasMessage("DEADLINE_EXCEEDED, it does not answer in time");
    assertThat(server.calls).filteredOn("WaitExecution"::equals).hasSize(waits);
    assertThat(clock.sleeps()).hasSize(waits).containsOnly(100L);
  }
}
