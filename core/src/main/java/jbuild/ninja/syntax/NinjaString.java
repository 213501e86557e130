package jbuild.ninja.syntax;

import java.util.List;
import java.util.function.UnaryOperator;
import jbuild.errors.Place;
import jbuild.jvm.HeapLimits;

/**
 * A text with variables in it. Texts and the variables' names take turns, a text first and last.
 */
record NinjaString(List<String> parts) {

  boolean isEmpty() {
    return parts.size() == 1 && parts.get(0).isEmpty();
  }

  /** Its text, for something that stands at a place. */
  String fill(UnaryOperator<String> values, Place place) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < parts.size(); i++) {
      String part = i % 2 == 0 ? parts.get(i) : values.apply(parts.get(i));
      // Each of a few lines can double a value.
      if (text.length() + part.length() > HeapLimits.TEXT.most()) {
        throw place.error("a value has " + HeapLimits.TEXT.passed("characters"));
      }
      text.append(part);
    }
    return text.toString();
  }
}
