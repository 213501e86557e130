package jbuild.session;

/** How a round ended. */
public enum Verdict {
  BUILT(0),
  FAILED(1),
  BAD_REQUEST(2),
  INTERRUPTED(130);

  private final int exitCode;

  Verdict(int exitCode) {
    this.exitCode = exitCode;
  }

  /** The exit code of a process that ends so. */
  public int exitCode() {
    return exitCode;
  }
}
