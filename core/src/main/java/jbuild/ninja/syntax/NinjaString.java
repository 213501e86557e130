package jbuild.ninja.syntax;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jbuild.errors.Place;
import jbuild.jvm.HeapLimits;

/**
 * A text of a Ninja file with variables in it.
 *
 * @param parts plain texts and variables' names in turn, with a text first and last
 */
record NinjaString(List<String> parts) {

  boolean isEmpty() {
    return parts.size() == 1 && parts.get(0).isEmpty();
  }

  /** The text with each variable written in braces. */
  String source() {
    return IntStream.range(0, parts.size())
        .mapToObj(i -> i % 2 == 0 ? parts.get(i) : "${" + parts.get(i) + "}")
        .collect(Collectors.joining());
  }

  /** Returns the text with its variables filled in. The place is for error messages. */
  String fill(UnaryOperator<String> values, Place place) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < parts.size(); i++) {
      String part = i % 2 == 0 ? parts.get(i) : values.apply(parts.get(i));
      // Each line of a file can double a value, so a few lines could exhaust the heap.
      if (text.length() + part.length() > HeapLimits.TEXT.most()) {
        throw place.error("a value has " + HeapLimits.TEXT.passed("characters"));
      }
      text.append(part);
    }
    return text.toString();
  }
}
