package jbuild.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import jbuild.files.Names;
import jbuild.text.BadRequest;
import jbuild.text.Causes;
import jbuild.text.Spelling;

/**
 * Where a project is.
 *
 * @param buildFiles the names of those that it may have; at least one existed when it was found
 * @param start the name of the folder that the user is in
 */
public record Site(Names names, List<String> buildFiles, String start) {
  private static final List<String> USUAL = List.of("jbuild.toml");

  /**
   * Finds the project in the request's folder, or above it.
   *
   * @throws BadRequest if there is none
   */
  public static Site of(Request request) {
    Path folder;
    try {
      folder = request.folder().toRealPath();
    } catch (IOException e) {
      throw new BadRequest("cannot go to " + Causes.of(e) + ".");
    }
    if (!Files.isDirectory(folder)) {
      throw new BadRequest(request.folder() + " is not a folder. A build file is named with -f.");
    }
    if (request.file() != null) {
      return named(new Names(folder), request.file());
    }
    for (Path root = folder; root != null; root = root.getParent()) {
      Names names = new Names(root);
      if (USUAL.stream().anyMatch(file -> Files.exists(names.path(file)))) {
        return new Site(names, USUAL, names.of(folder));
      }
      for (String other : List.of("Build.java", "build.ninja")) {
        if (Files.exists(names.path(other))) {
          throw new BadRequest("this version of jbuild cannot read " + names.path(other) + ".");
        }
      }
    }
    throw new BadRequest(
        """
        there is no jbuild.toml in %s or above it. To start, write one like this:

          [rule.pages]
          from = "content/**/*.md"
          to   = "public/**/*.html"
          run  = "pandoc {{in}} -o {{out}}\""""
            .formatted(folder));
  }

  private static Site named(Names names, String file) {
    String name = names.of(file);
    if (!Files.isRegularFile(names.path(name))) {
      String[] others =
          names.path(Objects.requireNonNullElse(Names.parent(name), ".")).toFile().list();
      throw new BadRequest(
          "there is no build file %s in %s.%s"
              .formatted(
                  file,
                  names.root(),
                  others == null ? "" : Spelling.suggest(Names.last(name), List.of(others))));
    }
    return new Site(names, List.of(name), ".");
  }

  Path stateFolder() {
    return names.path(Names.STATE);
  }
}
