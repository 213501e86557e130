package jbuild.text;

/** A place in a build file. A line or column of 0 is unknown. */
public record Place(String file, int line, int column) {
  /** An error about what stands here. */
  public BadRequest error(String message) {
    return new BadRequest(this + ": " + message);
  }

  @Override
  public String toString() {
    return file + (line > 0 ? ":" + line : "") + (column > 0 ? ":" + column : "");
  }
}
