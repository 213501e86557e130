package jbuild.steps;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jbuild.action.Action;
import jbuild.action.JobContext;
import jbuild.errors.Failure;
import jbuild.files.Names;
import jbuild.text.Hash;

/** Copies one file to each output, or any number of them into a folder output. */
public final class CopyStep implements Action {
  @Override
  public long fingerprint() {
    return Hash.of("copy");
  }

  @Override
  public boolean isAtomic() {
    return true;
  }

  @Override
  public void run(JobContext jobContext) throws IOException {
    List<JobContext.Source> sources = jobContext.sources();
    for (String output : jobContext.job().outputs()) {
      if (Names.isFolder(output)) {
        copyInto(output, jobContext);
      } else if (sources.size() == 1) {
        copy(sources.get(0), output, jobContext);
      } else {
        throw new Failure(
            "from gives %d files, and the copy step needs exactly one for %s. To copy into a folder,"
                    .formatted(sources.size(), output)
                + " end to with a slash.");
      }
    }
  }

  private static void copyInto(String folder, JobContext jobContext) throws IOException {
    Map<String, String> taken = new HashMap<>();
    for (JobContext.Source source : jobContext.sources()) {
      String target = folder + source.relative();
      String rival = taken.put(target, source.name());
      if (rival != null) {
        throw new Failure(
            "both %s and %s would be copied to %s.".formatted(rival, source.name(), target));
      }
      copy(source, target, jobContext);
    }
  }

  private static void copy(JobContext.Source source, String target, JobContext jobContext)
      throws IOException {
    jobContext.replace(target, path -> Files.copy(jobContext.names().path(source.name()), path));
  }
}
