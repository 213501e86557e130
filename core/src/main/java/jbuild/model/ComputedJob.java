package jbuild.model;

/** A job that a rule's finder has named while building. */
public final class ComputedJob {
  private final String output;
  private final byte[] value;

  /** Creates the job for an output, with the stored form of the value that its action is given. */
  public ComputedJob(String output, byte[] value) {
    this.output = output;
    this.value = value;
  }

  /** The name of the one file that it declares. */
  public String output() {
    return output;
  }

  /** The stored form of its value, which is equal for equal values. */
  public byte[] value() {
    return value;
  }
}
