package jbuild.ninja.log;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.process.FullOutput;
import jbuild.process.ProcessLaunch;
import jbuild.process.ProgramLookup;

/**
 * Asks the Ninja on the PATH which version of the log it reads. Each deletes a log that is newer
 * than its own.
 */
final class InstalledNinja {
  private static final Pattern VERSION = Pattern.compile("1\\.(\\d{1,3})");

  private InstalledNinja() {}

  /** The version that it writes, or the newest if there is no Ninja. */
  static int logVersion(Path folder) {
    Path ninja = ProgramLookup.find("ninja");
    FullOutput said = new FullOutput();
    try {
      if (ninja != null) {
        new ProcessLaunch(folder, folder)
            .output(said, said)
            .limit(Duration.ofSeconds(20))
            .run(List.of(ninja.toString(), "--version"));
      }
    } catch (IOException | TimeoutException e) {
      // A Ninja that does not run will not read the log either.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Matcher version = VERSION.matcher(said.toString());
    int minor = version.lookingAt() ? Integer.parseInt(version.group(1)) : Integer.MAX_VALUE;
    return minor < 12 ? 5 : minor == 12 ? 6 : BuildLog.NEWEST;
  }
}
