package jbuild.dashboard;

import java.util.List;
import java.util.stream.IntStream;
import jbuild.event.Event;
import jbuild.print.Palette;
import jbuild.print.Printable;

/** Aligns the rules and targets of several jobs in columns. */
final class JobColumns {
  private JobColumns() {}

  /**
   * One line for each job. A long target is cut at its beginning, so that the file's own name
   * stays.
   */
  static List<String> names(List<Event.JobName> jobs, Palette palette, TerminalSize size) {
    List<String> rules =
        TerminalSize.column(
            jobs.stream()
                .map(
                    job ->
                        palette.rule(job.description().isEmpty() ? Printable.name(job.rule()) : ""))
                .toList());
    int longest = Math.max(12, size.columns() * 2 / 5);
    List<String> targets =
        TerminalSize.column(
            jobs.stream()
                .map(
                    job ->
                        job.target().equals(job.rule())
                            ? ""
                            : keepEnd(
                                Printable.name(
                                    job.description().isEmpty() ? job.target() : job.description()),
                                job.description().isEmpty() ? longest : longest * 3 / 2))
                .toList());
    return IntStream.range(0, jobs.size())
        .mapToObj(
            i ->
                (jobs.stream().noneMatch(job -> job.description().isEmpty())
                        ? ""
                        : rules.get(i) + "  ")
                    + targets.get(i))
        .toList();
  }

  private static String keepEnd(String name, int longest) {
    return name.codePointCount(0, name.length()) <= longest
        ? name
        : "…" + name.substring(name.offsetByCodePoints(name.length(), 1 - longest));
  }
}
