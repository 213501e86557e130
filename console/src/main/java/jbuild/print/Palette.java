package jbuild.print;

import jbuild.event.Event;
import org.jline.jansi.Ansi;

/**
 * Colours text by its meaning, or leaves it plain if colour is off. In that case jansi is never
 * loaded.
 */
public record Palette(boolean on) {
  public String good(String text) {
    return on ? new Ansi().fgGreen().a(text).reset().toString() : text;
  }

  public String bad(String text) {
    return on ? new Ansi().bold().fgRed().a(text).reset().toString() : text;
  }

  public String warning(String text) {
    return on ? new Ansi().fgYellow().a(text).reset().toString() : text;
  }

  public String rule(String text) {
    return on ? new Ansi().fgCyan().a(text).reset().toString() : text;
  }

  public String strong(String text) {
    return on ? new Ansi().bold().a(text).reset().toString() : text;
  }

  public String faint(String text) {
    return on ? new Ansi().a(Ansi.Attribute.INTENSITY_FAINT).a(text).reset().toString() : text;
  }

  /** Names a job: by its Ninja description, by its rule and target, or by a task's name alone. */
  public String job(Event.JobName job) {
    if (!job.description().isEmpty()) {
      return Printable.name(job.description());
    }
    String rule = rule(Printable.name(job.rule()));
    return job.rule().equals(job.target()) ? rule : rule + "  " + Printable.name(job.target());
  }
}
