package jbuild.errors;

/** Unwinds work that cannot go on: it was cancelled, or something that it needs has failed. */
public final class Abandoned extends RuntimeException {
  /** Creates the exception without a stack trace, since it is never shown. */
  public Abandoned() {
    super("abandoned", null, false, false);
  }
}
