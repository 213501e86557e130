package jbuild.steps;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jbuild.graph.Failure;
import jbuild.rules.Action;
import jbuild.rules.Execution;
import jbuild.rules.Job;
import jbuild.text.Hash;

/** Copies one file to each output, or any number of them into a folder output. */
public final class Copy implements Action {
  @Override
  public long fingerprint() {
    return Hash.of("copy");
  }

  @Override
  public boolean isAtomic() {
    return true;
  }

  @Override
  public void run(Execution execution) throws IOException {
    List<Execution.Source> sources = execution.sources();
    for (String output : execution.job().outputs()) {
      if (Job.isFolder(output)) {
        copyInto(output, execution);
      } else if (sources.size() == 1) {
        copy(sources.get(0), output, execution);
      } else {
        throw new Failure(
            "from gives %d files, and the copy step needs exactly one for %s. To copy into a folder,"
                    .formatted(sources.size(), output)
                + " end to with a slash.");
      }
    }
  }

  private static void copyInto(String folder, Execution execution) throws IOException {
    Map<String, String> taken = new HashMap<>();
    for (Execution.Source source : execution.sources()) {
      String target = folder + source.relative();
      String rival = taken.put(target, source.name());
      if (rival != null) {
        throw new Failure(
            "both %s and %s would be copied to %s.".formatted(rival, source.name(), target));
      }
      copy(source, target, execution);
    }
  }

  private static void copy(Execution.Source source, String target, Execution execution)
      throws IOException {
    execution.replace(target, path -> Files.copy(execution.names().path(source.name()), path));
  }
}
