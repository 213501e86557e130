package jbuild.steps.javac;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a job's last success leaves for its next run in the same process. It only saves time.
 *
 * @param setup the options and the signatures of the class path, for which the module is right
 * @param module null if the job cannot be compiled in parts
 */
record JobMemory(List<Object> setup, @Nullable CompiledModule module, JarWriter jar) {
  private static final JobMemory NOTHING = new JobMemory(List.of(), null, JarWriter.EMPTY);

  /** The most bytes for all jobs together. */
  private static final long ROOM = Runtime.getRuntime().maxMemory() / 16;

  /** About what the tables take for each file, in bytes. */
  private static final int OVERHEAD = 512;

  private record Kept(JobMemory memory, long bytes) {}

  /** By the path of each job's first output, with the one that ran longest ago first. */
  private static final Map<Path, Kept> KEPT = new LinkedHashMap<>();

  private static long used;

  static synchronized JobMemory of(Path output) {
    Kept kept = KEPT.get(output);
    return kept == null ? NOTHING : kept.memory;
  }

  static synchronized void forget(Path output) {
    Kept old = KEPT.remove(output);
    used -= old == null ? 0 : old.bytes;
  }

  /** Keeps it for a job, and forgets the jobs that ran longest ago if there is no room. */
  static synchronized void keep(Path output, JobMemory memory) {
    forget(output);
    long bytes = memory.bytes();
    if (bytes <= ROOM) {
      KEPT.put(output, new Kept(memory, bytes));
      used += bytes;
    }
    Iterator<Kept> oldest = KEPT.values().iterator();
    while (used > ROOM) {
      used -= oldest.next().bytes;
      oldest.remove();
    }
  }

  /** Returns a source, which is the one of the last run if its text is the same. */
  SourceFile source(String name, String text) {
    SourceFile old = module == null ? null : module.sources().get(name);
    return old != null && old.text().equals(text) ? old : new SourceFile(name, text);
  }

  private long bytes() {
    long bytes = OVERHEAD + jar.bytes();
    if (module != null) {
      // A source's words and signatures take about as much again as its text.
      bytes +=
          module.sources().values().stream()
              .mapToLong(file -> OVERHEAD + 3L * file.text().length())
              .sum();
      bytes +=
          module.compiled().classes().values().stream()
              .mapToLong(type -> OVERHEAD + (long) type.length)
              .sum();
    }
    return bytes;
  }
}
