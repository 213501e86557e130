package jbuild.track;

import java.util.ArrayList;
import java.util.List;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.files.RealPaths;
import jbuild.ownership.Ownership;
import jbuild.plan.Job;
import org.jspecify.annotations.Nullable;

/**
 * Turns the real paths in a trace into the project's names. An output that lies behind a link gets
 * the name that its rule gives it, by whichever path the command reached it.
 */
final class TracePathNames {
  private record LinkedPattern(Glob pattern, String realBase) {}

  private final Names names;
  private final Ownership ownership;
  private final Job job;
  private final List<LinkedPattern> linked = new ArrayList<>();

  /**
   * Sets up the naming for one job.
   *
   * @param outputPatterns the patterns for all that the build's rules may make
   */
  TracePathNames(Names names, Ownership ownership, Job job, List<Glob> outputPatterns) {
    this.names = names;
    this.ownership = ownership;
    this.job = job;
    RealPaths real = new RealPaths(names);
    for (Glob pattern : outputPatterns) {
      String base = real.target(pattern.base()).toString();
      if (!base.equals(names.path(pattern.base()).toString()) || pattern.base().startsWith("..")) {
        linked.add(new LinkedPattern(pattern, base));
      }
    }
  }

  String of(String path, @Nullable String spelling) {
    String name = names.of(path);
    if (job.writes(name) || ownership.get(name) != null) {
      return name;
    }
    for (LinkedPattern output : linked) {
      if (path.equals(output.realBase)) {
        return output.pattern.base();
      } else if (path.startsWith(output.realBase + "/")) {
        String alias = output.pattern.base() + path.substring(output.realBase.length());
        if (output.pattern.match(alias, true) != null
            || ownership.get(alias) != null
            || isBeside(alias)) {
          return alias;
        }
      }
    }
    String spelt = spelling == null ? name : names.of(spelling);
    return ownership.get(spelt) != null && new RealPaths(names).of(spelt).toString().equals(path)
        ? spelt
        : name;
  }

  private boolean isBeside(String name) {
    return Names.folderOf(name).equals(Names.folderOf(job.target()));
  }
}
