package jbuild.graph;

/**
 * Identifies a node by a letter for its kind and a name. Keys are stored, so a kind's letter and
 * its names must never change their meaning.
 */
public record Key(char kind, String name) {
  /** Makes the key that has a {@link #text}. */
  public static Key parse(String text) {
    return new Key(text.charAt(0), text.substring(1));
  }

  /** The letter and then the name, which is how a row about the key is named. */
  public String text() {
    return kind + name;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Key key && kind == key.kind && name.equals(key.name);
  }

  // Written out: the generated methods go through method handles, which a cold JVM runs slowly.
  @Override
  public int hashCode() {
    return name.hashCode() * 31 + kind;
  }
}
