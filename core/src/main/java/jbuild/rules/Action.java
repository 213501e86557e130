package jbuild.rules;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeoutException;
import jbuild.exec.ShellCommand;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** What a rule's jobs do. */
public interface Action {
  /** A hash of its own text or code. Jobs rerun when it changes. */
  long fingerprint();

  /** Why the fingerprint cannot be trusted, and so differs each time, if that is so. */
  default @Nullable String doubt() {
    return null;
  }

  /** Whether it is the user's own code, which cannot go on once that has been loaded anew. */
  default boolean isCode() {
    return false;
  }

  /** The texts in it that hold placeholders. */
  default List<Template> templates() {
    return List.of();
  }

  /** The commands that it will run for a job, as far as they are known beforehand. */
  default List<ShellCommand> commands(Placeholders placeholders) {
    return List.of();
  }

  /** Does one job. Fails by throwing {@link Failure}, with the reason for the user. */
  void run(Execution execution) throws IOException, InterruptedException, TimeoutException;
}
