package jbuild.buildjava;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import jbuild.action.Action;
import jbuild.action.JobContext;
import jbuild.buildjava.bytecode.CodeFingerprint;
import jbuild.errors.Abandoned;
import jbuild.errors.Failure;
import org.jspecify.annotations.Nullable;

/**
 * An action that is written in Java. It runs the user's code, and interrupts that at the rule's
 * timeout.
 */
final class JavaAction implements Action {
  /** The user's code for one job. */
  interface Body {
    void run(JavaJob job) throws Exception;
  }

  private final UserCode code;
  private final CodeFingerprint fingerprint;
  private final Body body;

  JavaAction(UserCode code, CodeFingerprint fingerprint, Body body) {
    this.code = code;
    this.fingerprint = fingerprint;
    this.body = body;
  }

  @Override
  public long fingerprint() {
    return fingerprint.hash();
  }

  @Override
  public boolean findsInputs() {
    return true;
  }

  @Override
  public boolean isAtomic() { // An extension writes only through the API.
    return code.isExtension();
  }

  @Override
  public @Nullable String doubt() {
    return fingerprint.doubt();
  }

  @Override
  public void run(JobContext jobContext) throws TimeoutException {
    JavaJob job = new JavaJob(code, jobContext);
    Duration limit = jobContext.timeout();
    CompletableFuture<Boolean> inTime = new CompletableFuture<>();
    CompletableFuture<Boolean> alarm =
        limit == null
            ? inTime
            : inTime
                .completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete(
                    (ended, never) -> {
                      if (!ended) {
                        jobContext.worker().interruptAll();
                      }
                    });
    RuntimeException failure = null;
    try {
      job.perform(
          () -> {
            body.run(job);
            return true;
          });
    } catch (Failure | Abandoned e) {
      failure = e;
    }
    if (!inTime.complete(true) && !jobContext.worker().cancelled()) {
      // The interrupt must be over before another attempt begins.
      alarm.join();
      jobContext.worker().onEngineThread(() -> true);
      Thread.interrupted();
      throw new TimeoutException();
    }
    if (failure != null) {
      throw failure;
    }
  }
}
