package jbuild.errors;

/** A place in a build file. A line or column of 0 is unknown. */
public record Place(String file, int line, int column) {
  /** The line on which a position in a file's text lies. */
  public static Place at(String file, String text, int position) {
    return new Place(
        file, 1 + (int) text.chars().limit(position).filter(c -> c == '\n').count(), 0);
  }

  /** An error about what stands here. */
  public BadRequest error(String message) {
    return new BadRequest(this + ": " + message);
  }

  @Override
  public String toString() {
    return file + (line > 0 ? ":" + line : "") + (column > 0 ? ":" + column : "");
  }
}
