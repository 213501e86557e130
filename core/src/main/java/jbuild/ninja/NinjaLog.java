package jbuild.ninja;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.ninja.syntax.Manifest;

/** Reads .ninja_log, to recognise the outputs that Ninja itself made before jbuild took over. */
final class NinjaLog {
  /**
   * One line of the log, in nanoseconds: the time that Ninja recorded, and how long the command
   * ran.
   */
  private record Run(long moment, long duration) {}

  /** By output, the last run that made it. */
  private final Map<String, Run> runs = new HashMap<>();

  private NinjaLog() {}

  /** Reads a build folder's log. One that is missing or damaged only knows fewer outputs. */
  static NinjaLog read(Names names, Manifest manifest) {
    NinjaLog log = new NinjaLog();
    Path file =
        names.path(manifest.folder().name()).resolve(manifest.buildFolder()).resolve(".ninja_log");
    try (BufferedReader lines = new BufferedReader(new FileReader(file.toFile(), UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        // The fields are the start, the end, the output's time, its path, and the command's hash.
        String[] fields = line.split("\t", -1);
        if (fields.length == 5
            && line.indexOf('\0') < 0
            && (fields[0] + " " + fields[1] + " " + fields[2])
                .matches("\\d{1,9} \\d{1,9} [0-8]?\\d{1,18}")) {

          long millis = Long.parseLong(fields[1]) - Long.parseLong(fields[0]);
          log.runs.put(
              manifest.nameOf(fields[3]),
              new Run(Long.parseLong(fields[2]), TimeUnit.MILLISECONDS.toNanos(millis)));
        }
      }
    } catch (IOException e) {
      // Ninja has not built here.
    }
    return log;
  }

  /** Whether a file was last modified while Ninja ran the command for an output. */
  boolean made(String output, Stamp stamp) {
    Run run = runs.get(output);
    // By Ninja's version, the recorded time is the output's own or that of the command's start.
    return run != null && Math.abs(stamp.modified() - run.moment) <= run.duration + Stamp.TICK;
  }
}
