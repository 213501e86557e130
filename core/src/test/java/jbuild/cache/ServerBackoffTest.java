package jbuild.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import jbuild.jvm.Clock;
import org.junit.jupiter.api.Test;

class ServerBackoffTest {
  private final Clock.Fake clock = new Clock.Fake();
  private final List<String> warnings = new ArrayList<>();
  private int opened;
  private final ServerBackoff<BlobSource> service =
      new ServerBackoff<>(
          "the cache c",
          () -> {
            opened++;
            return wanted -> true;
          },
          warnings::add,
          clock);

  private boolean failWith(IOException error) throws InterruptedException {
    return service.attempt(
        client -> {
          throw error;
        });
  }

  @Test
  void theClientIsOpenedOnFirstUseAndOnlyOnce() throws Exception {
    assertThat(opened).isZero();
    assertThat(service.attempt(client -> true)).isTrue();
    assertThat(service.attempt(client -> false)).isFalse();
    assertThat(opened).isOne();
    assertThat(warnings).isEmpty();
  }

  @Test
  void afterAFailureItIsLeftAloneForFiveMinutes() throws Exception {
    assertThat(failWith(new IOException("it cannot be reached"))).isFalse();

    clock.advance(Duration.ofMinutes(5).minusNanos(1));
    assertThat(service.attempt(client -> true)).isFalse();

    clock.advance(Duration.ofNanos(1));
    assertThat(service.attempt(client -> true)).isTrue();
  }

  @Test
  void aSecondFailureBacksOffAgainWithoutASecondWarning() throws Exception {
    failWith(new IOException("it cannot be reached"));
    clock.advance(Duration.ofMinutes(5));
    failWith(new IOException("it is still away"));

    assertThat(service.attempt(client -> true)).isFalse();
    assertThat(warnings)
        .containsExactly("the cache c has failed: it cannot be reached. Jobs run here instead.");
  }

  @Test
  void oneInvalidResponseDoesNotKeepOtherJobsAway() throws Exception {
    assertThat(failWith(new InvalidResponse("an entry is damaged"))).isFalse();
    assertThat(service.attempt(client -> true)).isTrue();
    assertThat(warnings)
        .containsExactly("the cache c has failed: an entry is damaged. Jobs run here instead.");
  }

  @Test
  void anErrorCausedByCancellingTheJobIsNotHeldAgainstIt() throws Exception {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> failWith(new IOException("closed")))
        .isInstanceOf(InterruptedException.class);
    assertThat(service.attempt(client -> true)).isTrue();
    assertThat(warnings).isEmpty();
  }
}
