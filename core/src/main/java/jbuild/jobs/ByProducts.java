package jbuild.jobs;

import java.util.HashSet;
import java.util.Set;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.rules.Job;

/**
 * Which of a traced job's other files go with its outputs: those that it creates beside the first
 * output, under that one's stem. It must be set up before the job runs.
 */
final class ByProducts {
  private final String stem;
  private final Set<String> thereBefore = new HashSet<>();

  ByProducts(Names names, Job job) {
    stem = job.target().replaceFirst("\\.[^./]*$", "") + ".";
    Disk.entries(names, Names.folderOf(job.target())).stream()
        .filter(this::fits)
        .forEach(thereBefore::add);
  }

  private boolean fits(String name) {
    return name.startsWith(stem) && name.indexOf('/', stem.length()) < 0;
  }

  /** Whether a file that the job wrote is one. */
  boolean has(String name) {
    return fits(name) && !thereBefore.contains(name);
  }
}
