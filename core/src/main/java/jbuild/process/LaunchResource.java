package jbuild.process;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Something that a process is given for as long as it runs, such as the pipe of a jobserver. */
public interface LaunchResource extends Closeable {
  /** Makes the resource for one process. */
  @FunctionalInterface
  interface Factory {
    /** Called just before the process starts in a folder. It may change the environment. */
    LaunchResource open(Map<String, String> environment, Path folder)
        throws IOException, InterruptedException;
  }

  /** Returns the command line that runs some words with this resource. */
  List<String> around(List<String> words);
}
