package jbuild.errors;

/** A position in a file, for error messages. A line or column of 0 is unknown. */
public record Place(String file, int line, int column) {
  /** The place of the line that holds a character position in a file's text. */
  public static Place at(String file, String text, int position) {
    return new Place(
        file, 1 + (int) text.chars().limit(position).filter(c -> c == '\n').count(), 0);
  }

  /** Creates an error whose message begins with this place. */
  public BadRequest error(String message) {
    return new BadRequest(this + ": " + message);
  }

  @Override
  public String toString() {
    return file + (line > 0 ? ":" + line : "") + (column > 0 ? ":" + column : "");
  }
}
