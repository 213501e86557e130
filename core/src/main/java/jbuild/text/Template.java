package jbuild.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.errors.Truncation;
import jbuild.jvm.HeapLimits;

/** Text with placeholders such as <code>{{in.stem}}</code>, and where it was written. */
public record Template(String source, List<Part> parts, Place place) {
  private static final int BYTES_OF_A_TEXT = 56;
  private static final String NAME = "[\\p{L}_][\\p{L}\\p{N}_-]*";
  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\{\\{ *(" + NAME + "|\\d+)((?:\\.\\w+)*) *}}");

  /** Whether a text is a valid name for a variable in a placeholder. */
  public static boolean isName(String text) {
    return text.matches(NAME);
  }

  /** A piece of a template. */
  public sealed interface Part {}

  /** Text that stands for itself. */
  public record Text(String text) implements Part {}

  /**
   * A placeholder. In <code>{{in.stem}}</code> the name is "in", and "stem" is the one selector.
   */
  public record Placeholder(String name, List<String> selectors) implements Part {
    /** Whether it is {@code in} or {@code out}, and so stands for a job's files. */
    public boolean isPath() {
      return name.equals("in") || name.equals("out");
    }

    /** Whether it is a number, and so stands for what a wildcard has matched. */
    public boolean isMatch() {
      return isNumber(name);
    }

    /** Whether its value differs from job to job, as opposed to being a variable's. */
    public boolean belongsToJob() {
      return isPath() || isMatch();
    }

    @Override
    public String toString() {
      return "{{" + name + (selectors.isEmpty() ? "" : "." + String.join(".", selectors)) + "}}";
    }
  }

  /**
   * Splits text into placeholders and plain text. Braces that hold no name stay as they are, and
   * four opening braces stand for two plain ones.
   */
  public static Template parse(String source, Place place) {
    List<Part> parts = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    Matcher matcher = PLACEHOLDER.matcher(source);
    int at = 0;
    while (at < source.length()) {
      if (source.startsWith("{{{{", at)) {
        text.append("{{");
        at += 4;
      } else if (source.startsWith("{{", at) && matcher.region(at, source.length()).lookingAt()) {
        flush(text, parts);
        String selectors = matcher.group(2);
        parts.add(
            new Placeholder(
                matcher.group(1),
                selectors.isEmpty() ? List.of() : List.of(selectors.substring(1).split("\\."))));
        at = matcher.end();
      } else {
        text.append(source.charAt(at++));
      }
    }
    flush(text, parts);
    return new Template(source, List.copyOf(parts), place);
  }

  /** A template in which braces are plain text. */
  public static Template plain(String text, Place place) {
    return new Template(text.replace("{{", "{{{{"), List.of(new Text(text)), place);
  }

  private static void flush(StringBuilder text, List<Part> parts) {
    if (!text.isEmpty()) {
      parts.add(new Text(text.toString()));
      text.setLength(0);
    }
  }

  /** The placeholders, in order. */
  public List<Placeholder> placeholders() {
    List<Placeholder> placeholders = new ArrayList<>();
    for (Part part : parts) {
      if (part instanceof Placeholder placeholder) {
        placeholders.add(placeholder);
      }
    }
    return placeholders;
  }

  /** Fills the placeholders in, and returns one text for each combination of their values. */
  public List<String> expand(Function<Placeholder, List<String>> values) {
    List<String> results = List.of("");
    for (Part part : parts) {
      results =
          combine(
              results,
              part instanceof Placeholder placeholder
                  ? values.apply(placeholder)
                  : List.of(((Text) part).text()));
    }
    return results;
  }

  /** Fills the placeholders in to give a single text, joining the items of a list with spaces. */
  public String join(Function<Placeholder, List<String>> values) {
    return expand(placeholder -> List.of(String.join(" ", values.apply(placeholder)))).get(0);
  }

  /**
   * Checks that a filled-in result of so many texts, with so many characters in all, fits in
   * memory.
   *
   * @throws BadRequest if it would take too much of the heap
   */
  public void checkSize(long texts, long characters) {
    if (BYTES_OF_A_TEXT * texts + characters > HeapLimits.VALUE.most()) {
      throw place.error(
          "filled in, "
              + Truncation.shortName(source)
              + " would take "
              + HeapLimits.VALUE.passed("bytes"));
    }
  }

  /** The total number of characters in some texts. */
  public static long length(List<String> texts) {
    long length = 0;
    for (String text : texts) {
      length += text.length();
    }
    return length;
  }

  /**
   * Appends each ending to each beginning, after checking that the result is not too large. This is
   * how one more part is added while the template is filled in.
   */
  public List<String> combine(List<String> beginnings, List<String> endings) {
    checkSize(
        (long) beginnings.size() * endings.size(),
        length(beginnings) * endings.size() + length(endings) * beginnings.size());
    List<String> pairs = new ArrayList<>();
    for (String beginning : beginnings) {
      for (String ending : endings) {
        pairs.add(beginning + ending);
      }
    }
    return pairs;
  }

  /** Whether a placeholder's name or selector is a number, as in <code>{{in.2}}</code>. */
  public static boolean isNumber(String text) {
    return text.length() < 10 && text.chars().allMatch(c -> c >= '0' && c <= '9');
  }
}
