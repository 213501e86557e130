package jbuild.session;

/** How a round ended. */
public enum RoundResult {
  BUILT(0),
  FAILED(1),
  BAD_REQUEST(2),
  INTERRUPTED(130);

  private final int exitCode;

  RoundResult(int exitCode) {
    this.exitCode = exitCode;
  }

  /** The exit code of a process that ends so. */
  public int exitCode() {
    return exitCode;
  }
}
