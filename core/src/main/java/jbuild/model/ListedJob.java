package jbuild.model;

import java.util.List;
import jbuild.errors.Place;

/** A job that a build file spells out, as a Ninja file does, in place of giving patterns for it. */
public interface ListedJob {
  /** The files that it makes. The first is its id. */
  List<String> outputs();

  /** Where it is declared. */
  Place place();

  /** The text to show in place of its name, or an empty one. */
  String description();

  /** Whether it runs nothing, and only stands for its inputs. */
  boolean isAlias();
}
