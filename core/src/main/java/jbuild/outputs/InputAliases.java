package jbuild.outputs;

import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import jbuild.errors.Failure;
import jbuild.files.RealPaths;
import org.jspecify.annotations.Nullable;

/** Finds the outputs that are really inputs of their own job, as they can be through a link. */
public final class InputAliases {
  private final Collection<String> inputs;
  private final RealPaths real;
  private @Nullable Map<Path, String> byPath;

  /** Takes a job's inputs, whose real paths are looked up only on first use. */
  public InputAliases(Collection<String> inputs, RealPaths real) {
    this.inputs = inputs;
    this.real = real;
  }

  /** Returns the input that would be gone if the name were removed, or null. */
  public synchronized @Nullable String inputAt(String name) {
    if (byPath == null) {
      byPath = new HashMap<>();
      for (String input : inputs) {
        byPath.put(real.target(input), input);
        byPath.put(real.of(input), input);
      }
    }
    return byPath.get(real.of(name));
  }

  /**
   * Makes sure that an output is no input.
   *
   * @throws Failure if it is one
   */
  public void refuse(String output) {
    String input = inputAt(output);
    if (input != null) {
      throw new Failure(
          "its output "
              + output
              + " is "
              + (input.equals(output)
                  ? "also its input"
                  : "the same file as its input " + input + ", through a link")
              + ". Give it an output of its own.");
    }
  }
}
