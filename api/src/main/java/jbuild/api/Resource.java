package jbuild.api;

/** Something that jobs must take turns with, for {@link Context#using}. */
public interface Resource {
  /** The name that it was declared with. */
  String name();
}
