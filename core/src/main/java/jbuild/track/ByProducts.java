package jbuild.track;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.RealPaths;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.ownership.Provenance;
import jbuild.plan.Job;

/**
 * Finds a traced job's by-products: the files that it creates beside its first output and with the
 * same stem, such as {@code a.log} beside {@code a.pdf}. Create it before the job runs.
 */
public final class ByProducts {
  private final Ownership ownership;
  private final String stem;
  private final String marker;
  private final Set<String> thereBefore;

  /** Notes which such files exist already, also in the ownership table in case jbuild is killed. */
  ByProducts(Names names, Ownership ownership, Job job) {
    this.ownership = ownership;
    stem = job.target().replaceFirst("(?<=[^/])\\.[^./]*$", "") + ".";
    marker = stem + "\0" + job.id();
    thereBefore = new HashSet<>(under(stem, names));
    Provenance before =
        new Provenance(
            Provenance.Kind.UNKNOWN,
            String.join("\0", thereBefore),
            new RealPaths(names).folderOf(stem + "*"));
    ownership.set(
        marker,
        new OwnedFile(
            job.id(), OwnedFile.Role.OPEN_FOLDER, job.resolvedRule().origin(), false, 0, before));
  }

  private static List<String> under(String stem, Names names) {
    return Disk.entries(names, Names.folderOf(stem + "*")).stream()
        .filter(name -> name.startsWith(stem))
        .toList();
  }

  /** Whether a file that the job wrote is a by-product. */
  boolean has(String name) {
    return name.startsWith(stem)
        && name.indexOf('/', stem.length()) < 0
        && !thereBefore.contains(name);
  }

  /** Removes the marker, once the by-products have been entered into the ownership table. */
  void close() {
    ownership.set(marker, null);
  }

  /** After a kill, gives the job the files that appeared under the stem, marked as uncertain. */
  public static void recover(Disk disk, Ownership ownership, String marker, OwnedFile open) {
    List<String> before = List.of(open.provenance().source().split("\0", -1));
    for (String name : under(Job.targetOf(marker), disk.names())) {
      if (!before.contains(name) && ownership.get(name) == null && disk.stamp(name).isFile()) {
        ownership.set(
            name,
            new OwnedFile(
                open.job(),
                OwnedFile.Role.DEPFILE,
                open.origin(),
                false,
                0,
                Provenance.NONE.in(open.provenance().realFolder())));
      }
    }
    ownership.set(marker, null);
  }
}
