package jbuild.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import jbuild.files.Disk;
import jbuild.files.Glob;
import org.jspecify.annotations.Nullable;

/** Decides which names a selection sees: sources on disk, and what other rules make. */
final class Visibility {
  private final Shapes shapes;
  private final Claims claims;
  private final Ledger ledger;
  private final Disk disk;

  Visibility(Shapes shapes, Claims claims, Ledger ledger, Disk disk) {
    this.shapes = shapes;
    this.claims = claims;
    this.ledger = ledger;
    this.disk = disk;
  }

  /**
   * What a selection's wildcards match in a name, if it has that name.
   *
   * @param onDisk says whether the name is a file, and is asked only if that matters
   */
  Glob.@Nullable Match see(Selection selection, String name, BooleanSupplier onDisk) {
    for (Glob glob : shapes.patternsOf(selection)) {
      Glob.Match match = glob.match(name, selection.dotfiles());
      if (match != null && !selection.excludes(name) && visible(selection, glob, name, onDisk)) {
        return match;
      }
    }
    return null;
  }

  private boolean visible(Selection selection, Glob glob, String name, BooleanSupplier onDisk) {
    List<Job> makers = makers(name);
    if (selection.maker() != null) {
      return madeBy(makers, selection.maker());
    }
    if (makers.isEmpty()) {
      return ledger.ours(name) == null && onDisk.getAsBoolean();
    }
    return !glob.startsDeep()
        && !madeBy(makers, selection.reader())
        && !madeBy(claims.declared(name), selection.reader());
  }

  private static boolean madeBy(List<Job> jobs, @Nullable String rule) {
    for (Job job : jobs) {
      if (job.rule().name().equals(rule)) {
        return true;
      }
    }
    return false;
  }

  /** The jobs that make a name, if patterns can know of it. */
  List<Job> makers(String name) {
    if (!claims.declared(name).isEmpty()) {
      return claims.winners(name);
    }
    Owned owned = ledger.ours(name);
    Job job = owned != null && owned.isInFolder() ? claims.job(owned.job()) : null;
    return job == null ? List.of() : List.of(job);
  }

  /**
   * Finds the files on disk that some selections may have. Globs with one base share a walk.
   *
   * @param within the folder to keep to, or null
   */
  void scan(Collection<Selection> selections, @Nullable String within, Consumer<String> found) {
    record Search(Selection selection, Glob glob) {}
    Map<String, List<Search>> byStart = new LinkedHashMap<>();
    for (Selection selection : selections) {
      for (Glob glob : selection.globs()) {
        if (within == null || selection.mayHaveFilesIn(glob, within)) {
          byStart
              .computeIfAbsent(within == null ? glob.base() : within, start -> new ArrayList<>())
              .add(new Search(selection, glob));
        }
      }
    }
    byStart.forEach(
        (start, searches) -> {
          if (disk.stamp(start).isFolder()) {
            disk.walk(
                start,
                folder ->
                    searches.stream().anyMatch(s -> s.selection.mayHaveFilesIn(s.glob, folder)),
                file ->
                    searches.stream()
                        .anyMatch(s -> s.glob.match(file, s.selection.dotfiles()) != null),
                found);
          }
        });
  }
}
