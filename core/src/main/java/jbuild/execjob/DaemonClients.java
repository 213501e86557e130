package jbuild.execjob;

import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.strace.FileUse;
import jbuild.track.TraceFilter;

/** Recognises a command that has a daemon do its work, as those of Gradle and Docker do. */
final class DaemonClients {
  /**
   * What such a client reads in a project although it reads no source: its launcher and settings.
   */
  private static final Pattern SETTINGS =
      Pattern.compile("(?s)gradlew|gradle/.*|gradle\\.properties|\\.[^./].*");

  private static final Pattern IN_HIDDEN_FOLDER = Pattern.compile("(?s)(.*/)?\\.[^./][^/]*/.*");

  private DaemonClients() {}

  /** Whether a run has read a source in the project's folder. */
  static boolean readSource(TraceFilter seen, Disk disk) {
    Stream<String> rewritten =
        seen.rewritten.entrySet().stream()
            .filter(file -> file.getValue().saw(FileUse.Observation.READ))
            .map(Map.Entry::getKey);
    return Stream.concat(seen.read.stream(), rewritten)
        .anyMatch(
            name ->
                !Names.isOutside(name)
                    && !SETTINGS.matcher(name).matches()
                    && !disk.stamp(name).isFolder());
  }

  /**
   * Whether a file lies in a hidden folder outside the project, such as ~/.gradle. A daemon changes
   * its state there while its client runs, which the client's trace does not show.
   */
  static boolean mayBeState(String name, Names names) {
    return Names.isOutside(name)
        && IN_HIDDEN_FOLDER.matcher(names.root().relativize(names.path(name)).toString()).matches();
  }
}
