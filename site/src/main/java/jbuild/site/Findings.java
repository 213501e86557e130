package jbuild.site;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import jbuild.api.Job;
import jbuild.errors.Failure;
import jbuild.errors.Place;
import jbuild.extension.ExtensionTable;
import jbuild.site.markdown.Body;

/** Collects what one job finds to be mended. Those are warnings or, with {@code strict}, errors. */
final class Findings {
  /** How many tags of other generators are named for one page. The others are counted. */
  private static final int MOST_TAGS = 3;

  private static final int LONGEST_QUOTE = 60;

  private final Set<String> messages = new LinkedHashSet<>();

  void add(String message) {
    messages.add(message);
  }

  void addLink(PageSource source, Body.Use link, String problem) {
    add(source.included().placeOf(link) + ": the link " + link.text() + " " + problem + ".");
  }

  /** Adds what is wrong with a page's fields, its includes and its tags. */
  void addAllOf(PageSource source) {
    source.fields().warnings().forEach(this::add);
    source.included().problems.forEach(this::add);
    List<Body.Use> tags = source.body().foreignTags();
    for (Body.Use tag : tags.subList(0, tags.size() > MOST_TAGS + 1 ? MOST_TAGS : tags.size())) {
      add(
          source.included().placeOf(tag)
              + ": "
              + shortened(tag.text())
              + " is another generator's tag, and stays in the text.");
    }
    if (tags.size() > MOST_TAGS + 1) {
      List<Place> places = tags.stream().skip(MOST_TAGS).map(source.included()::placeOf).toList();
      add(
          places.get(0)
              + ": "
              + places.size()
              + " more such tags stay in the text, in lines "
              + places.stream()
                  .map(
                      place ->
                          place.file().equals(places.get(0).file())
                              ? String.valueOf(place.line())
                              : place.toString())
                  .distinct()
                  .collect(Collectors.joining(", "))
              + ".");
    }
  }

  private static String shortened(String tag) {
    String line = tag.replaceAll("\\s+", " ");
    return line.codePointCount(0, line.length()) <= LONGEST_QUOTE
        ? line
        : line.substring(0, line.offsetByCodePoints(0, LONGEST_QUOTE)) + "…";
  }

  /** Tells the user. Only a job that has found something depends on {@code strict}. */
  void report(Job job, ExtensionTable table) {
    if (!messages.isEmpty() && table.flag(job, "strict")) {
      throw new Failure(String.join("\n", messages));
    }
    messages.forEach(job::warn);
  }
}
