package jbuild.ninja;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.jvm.HeapLimits;
import jbuild.ninja.syntax.BuildEdge;
import jbuild.ninja.syntax.Manifest;
import jbuild.text.Decoder;

/**
 * Finds the folders that CMake's {@code CONFIGURE_DEPENDS} globs look in, so that a watch can check
 * them as soon as a file comes or goes.
 */
final class ConfigureGlobs {
  /** A call in the script that CMake writes, whose last argument is the pattern. */
  private static final Pattern GLOB =
      Pattern.compile("(?m)^file\\(GLOB(_RECURSE)? NEW_GLOB .*\"([^\"]*)\"\\)$");

  private static final Pattern WILDCARD = Pattern.compile("[*?\\[]");

  private ConfigureGlobs() {}

  /** The folders for an edge, which has none unless it is the one that checks the globs. */
  static Set<String> foldersOf(BuildEdge edge, Manifest manifest, Disk disk) {
    String script = Names.prefix(Names.folderOf(edge.id())) + "VerifyGlobs.cmake";
    if (!edge.ruleName().equals("VERIFY_GLOBS") || !disk.stamp(script).isFile()) {
      return Set.of();
    }
    Set<String> folders = new LinkedHashSet<>();
    for (Matcher glob =
            GLOB.matcher(Decoder.read(disk.names().path(script), script, HeapLimits.TEXT));
        glob.find(); ) {
      String pattern = glob.group(2);
      Matcher wildcard = WILDCARD.matcher(pattern);
      int slash = pattern.lastIndexOf('/', wildcard.find() ? wildcard.start() : pattern.length());
      int depth =
          glob.group(1) != null
              ? Integer.MAX_VALUE
              : (int) pattern.chars().skip(slash + 1L).filter(c -> c == '/').count();
      add(manifest.nameOf(pattern.substring(0, slash + 1)), depth, folders, manifest, disk);
    }
    return folders;
  }

  /** What the build itself writes must not set the check off, so the build folder is left out. */
  private static void add(
      String folder, int depth, Set<String> folders, Manifest manifest, Disk disk) {
    if (!manifest.folder().holds(folder)) {
      folders.add(folder);
      for (String entry : depth == 0 ? List.<String>of() : disk.list(folder)) {
        Stamp stamp = disk.stamp(entry);
        if (stamp.isFolder() && !Names.isNoise(Names.last(entry)) && !disk.loops(entry, stamp)) {
          add(disk.names().of(entry), depth - 1, folders, manifest, disk);
        }
      }
    }
  }
}
