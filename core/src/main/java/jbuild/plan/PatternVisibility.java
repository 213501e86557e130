package jbuild.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import jbuild.files.Disk;
import jbuild.files.Glob;
import jbuild.files.IgnoredFiles;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import org.jspecify.annotations.Nullable;

/** Decides which files belong to a file set, among the sources on disk and the rules' outputs. */
final class PatternVisibility {
  private final RuleResolver resolver;
  private final OutputClaims claims;
  private final Ownership ownership;
  private final Disk disk;
  private final IgnoredFiles ignored;

  PatternVisibility(
      RuleResolver resolver,
      OutputClaims claims,
      Ownership ownership,
      Disk disk,
      IgnoredFiles ignored) {
    this.ignored = ignored;
    this.resolver = resolver;
    this.claims = claims;
    this.ownership = ownership;
    this.disk = disk;
  }

  /**
   * Returns what a file set's wildcards match in a name, or null if the name is not in the set.
   *
   * @param onDisk says whether the name is a file, and is asked only if that matters
   */
  Glob.@Nullable Match see(FileSet fileSet, String name, BooleanSupplier onDisk) {
    for (Glob glob : resolver.patternsOf(fileSet)) {
      Glob.Match match = glob.match(name, fileSet.dotfiles());
      if (match != null && !fileSet.excludes(name) && visible(fileSet, glob, name, onDisk)) {
        return match;
      }
    }
    return null;
  }

  private boolean visible(FileSet fileSet, Glob glob, String name, BooleanSupplier onDisk) {
    List<Job> makers = makers(name);
    if (makers.size() == 1 && makers.get(0).isAlias()) {
      // A phony edge of an included Ninja file makes no file.
      makers = List.of();
    }
    if (fileSet.maker() != null) {
      return madeBy(makers, fileSet.maker());
    }
    if (makers.isEmpty()) {
      return ownership.ours(name) == null
          && !skips(fileSet, glob, name, false)
          && onDisk.getAsBoolean();
    }
    return !glob.startsDeep()
        && !madeBy(makers, fileSet.reader())
        && !madeBy(claims.declared(name), fileSet.reader());
  }

  /** An ignored file that is spelled out is still seen, and so is all in such a folder. */
  private boolean skips(FileSet fileSet, Glob glob, String name, boolean folder) {
    return !fileSet.ignoredToo()
        && ignored.forBuildFolder(glob.buildFolder()).has(name, folder)
        && glob.literal() == null
        && !(fileSet.dotfiles() && glob.takesAllIn(glob.base()) && ignored.has(glob.base(), true));
  }

  private static boolean madeBy(List<Job> jobs, @Nullable String rule) {
    for (Job job : jobs) {
      if (job.rule().name().equals(rule)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the jobs that make a file, leaving out on-demand jobs whose files patterns never see.
   */
  List<Job> makers(String name) {
    if (!claims.declared(name).isEmpty()) {
      return claims.winners(name);
    }
    OwnedFile owned = ownership.ours(name);
    Job job = owned != null && owned.isInFolder() ? claims.job(owned.job()) : null;
    return job == null ? List.of() : List.of(job);
  }

  /**
   * Finds the files on disk that some file sets may have. Globs with one base share a walk.
   *
   * @param within the folder to keep to, or null
   */
  void scan(Collection<FileSet> fileSets, @Nullable String within, Consumer<String> found) {
    record Search(FileSet fileSet, Glob glob) {}
    Map<String, List<Search>> byStart = new LinkedHashMap<>();
    for (FileSet fileSet : fileSets) {
      for (Glob glob : fileSet.globs()) {
        if (within == null
            || (fileSet.mayHaveFilesIn(glob, within) && !skips(fileSet, glob, within, true))) {
          byStart
              .computeIfAbsent(within == null ? glob.base() : within, start -> new ArrayList<>())
              .add(new Search(fileSet, glob));
        }
      }
    }
    byStart.forEach(
        (start, searches) -> {
          if (disk.stamp(start).isFolder()) {
            disk.walk(
                start,
                folder ->
                    searches.stream()
                        .anyMatch(
                            s ->
                                s.fileSet.mayHaveFilesIn(s.glob, folder)
                                    && !skips(s.fileSet, s.glob, folder, true)),
                file ->
                    searches.stream()
                        .anyMatch(s -> s.glob.match(file, s.fileSet.dotfiles()) != null),
                found);
          }
        });
  }
}
