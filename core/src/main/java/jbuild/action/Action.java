package jbuild.action;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import jbuild.errors.Failure;
import jbuild.files.Names;
import jbuild.shell.ShellCommand;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** What a rule's jobs do: run shell commands, a built-in step, or Java code. */
public interface Action {
  /** A hash of its own text or code. Jobs rerun when it changes. */
  long fingerprint();

  /** Returns the reason why the fingerprint is unreliable and so differs each time, or null. */
  default @Nullable String doubt() {
    return null;
  }

  /**
   * Whether it asks for dependencies as it runs. Such an action cannot go on once the build files
   * have been read again.
   */
  default boolean findsInputs() {
    return false;
  }

  /** Whether it replaces each output in one step, so that nobody can see half of one. */
  default boolean isAtomic() {
    return false;
  }

  /** Whether its outputs are web pages, to which links to its sources should lead. */
  default boolean makesPages() {
    return false;
  }

  /** The built-in oracles that this action asks, by name. */
  default Map<String, OracleDefinition> oracles() {
    return Map.of();
  }

  /** The names of the files that it is sure to read for a job, beyond those that its rule lists. */
  default List<String> inputs(Placeholders placeholders, Names names) {
    return List.of();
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
  void run(JobContext jobContext) throws IOException, InterruptedException, TimeoutException;
}
