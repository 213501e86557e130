package jbuild.frontmatter;

import java.util.Optional;
import java.util.regex.Pattern;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;

/** Finds the JSON object that a file begins with. */
final class JsonFrontMatter {
  /**
   * Matches the start of a JSON object. A shortcode, a Liquid tag or a list of attributes has a
   * brace too, but no quoted key.
   */
  private static final Pattern BEGINNING = Pattern.compile("\\s*+\\{\\s*+(}|\"[^\"\\n]*+\"\\s*+:)");

  private JsonFrontMatter() {}

  /**
   * Reads the object, unless there is none or a sentence goes on after it in the same line.
   *
   * @throws BadRequest with the line of a mistake
   */
  static Optional<FrontMatter> read(String file, String text) {
    if (!BEGINNING.matcher(text).lookingAt()) {
      return Optional.empty();
    }
    StringBuilder json = new StringBuilder();
    boolean quoted = false;
    int depth = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      // The YAML parser takes no tab for indentation.
      json.append(c == '\t' && !quoted ? ' ' : c);
      if (quoted && c == '\\' && at + 1 < text.length()) {
        json.append(text.charAt(++at));
      } else if (quoted && c == '\n') {
        throw Place.at(file, text, at)
            .error("the front matter is not valid JSON: a text in this line lacks its last quote.");
      } else if (c == '"') {
        quoted = !quoted;
      } else if (!quoted && c == '{') {
        depth++;
      } else if (!quoted && c == '}' && --depth == 0) {
        String body = text.substring(at + 1);
        return body.lines().limit(1).allMatch(String::isBlank)
            ? Optional.of(
                YamlFrontMatter.readJson(new DelimitedBlock(file, 0, json.toString(), body)))
            : Optional.empty();
      }
    }
    throw Place.at(file, text, text.indexOf('{'))
        .error("the front matter that begins here needs a } at its end.");
  }
}
