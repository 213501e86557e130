package jbuild.load;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import jbuild.errors.IoErrors;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.files.BuildFolder;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.rulebuilder.DefinitionBuilder;

/**
 * Follows the entries of {@code include} during one reading of the build files, and checks each.
 */
final class IncludedFolders {
  private final BuildFileInputs inputs;
  private final Names names;

  /**
   * The folders that have been included. One that is reached through a link goes by its real name.
   */
  private final Set<String> known = new HashSet<>();

  /** The folders that are being read, from the project's own to the innermost. */
  private final List<String> open = new ArrayList<>(List.of("."));

  IncludedFolders(BuildFileInputs inputs) {
    this.inputs = inputs;
    this.names = inputs.disk().names();
  }

  /**
   * Returns the name of the folder that an entry stands for. If no other entry has led there,
   * {@code read} is first given that name and the folder's build files.
   *
   * @throws BadRequest if the entry names no folder with a build file, or one that is being read
   */
  String visit(
      DefinitionBuilder.Include entry, BuildFolder from, BiConsumer<String, List<String>> read) {
    String written = entry.folder();
    if (written.isEmpty() || written.contains("\0")) {
      throw entry.place().error("include takes the paths of folders, and this is none.");
    }
    String given =
        names.of(names.root().relativize(names.path(from.path(HomeFolder.expand(written)))));
    String name =
        inputs.add(given).stamp().isFolder() ? names.of(realPath(given, entry.place())) : given;
    if (Names.isOutside(name) || name.equals("..")) {
      // Files there would have one name by an absolute path and another by a relative one.
      throw entry
          .place()
          .error(
              "cannot include "
                  + given
                  + ", which lies outside the project. Put a jbuild.toml into a folder above both, and include them from there.");
    }
    List<String> files = buildFilesIn(name, entry);
    if (open.contains(name)) {
      List<String> cycle = new ArrayList<>(open.subList(open.indexOf(name), open.size()));
      cycle.add(name);
      throw entry
          .place()
          .error(
              (cycle.size() == 2
                      ? "a folder cannot include itself: "
                      : "these folders include each other: ")
                  + String.join(" -> ", cycle)
                  + ". Remove one of those entries. A rule can need the files of any folder without including it.");
    } else if (!known.add(name)) {
      return name;
    }
    open.add(name);
    read.accept(name, files);
    open.remove(open.size() - 1);
    return name;
  }

  /** Finds a folder's build files. The reading then depends on those that are absent as well. */
  private List<String> buildFilesIn(String folder, DefinitionBuilder.Include entry) {
    Stamp stamp = inputs.add(folder).stamp();
    for (List<String> kind : ProjectLocation.KINDS) {
      List<String> files =
          kind.stream()
              .map(file -> Names.prefix(folder) + file)
              .filter(file -> inputs.add(file).stamp().present())
              .toList();
      if (!files.isEmpty()) {
        return files;
      }
    }
    if (stamp.isFolder()) {
      throw entry
          .place()
          .error(
              "cannot include "
                  + folder
                  + ", which has no jbuild.toml, Build.java or build.ninja.");
    }
    if (!stamp.present() && (folder.contains("*") || folder.contains("{{"))) {
      throw entry
          .place()
          .error(
              "include takes the paths of folders, without wildcards or variables, but has \""
                  + entry.folder()
                  + "\".");
    }
    throw entry
        .place()
        .error(
            "cannot include "
                + folder
                + (stamp.present()
                    ? ", which is not a folder. Name the folder that holds the build file."
                    : ": there is no such folder."
                        + Spelling.suggest(folder, inputs.disk().list(Names.folderOf(folder)))));
  }

  private Path realPath(String folder, Place place) {
    try {
      return names.path(folder).toRealPath();
    } catch (IOException e) {
      throw place.error("cannot include " + IoErrors.of(e) + ".");
    }
  }
}
