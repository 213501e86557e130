package jbuild.site.markdown;

import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the addresses, the ids and the words in HTML that a page has within its Markdown. */
final class RawHtml {
  /** A comment, the content of a script or a style, or a tag. Only an opening tag has a group. */
  private static final Pattern MARKUP =
      Pattern.compile(
          "(?is)<!--.*?(?:-->|\\z)|(<(script|style)\\b[^<>]*+>).*?(?:</\\2>|\\z)|(<[a-z](?:[^<>\"']++|\"[^\"]*+\"|'[^']*+')*+>)|</[a-z][^<>]*+>");

  private static final Pattern ATTRIBUTE =
      Pattern.compile("(?is)\\s([\\w:-]++)\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)'|([^\\s\"'>]++))");
  private static final Pattern IN_SOURCE_SET = Pattern.compile("(?:^|(?<=,))\\s*+([^\\s,]++)");

  private static final Pattern ENTITY = Pattern.compile("&#?\\w++;");
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*+:");

  private RawHtml() {}

  /**
   * Returns the HTML with each address replaced.
   *
   * @param addresses gives what is to stand for an address, which must need no escaping
   * @param anchors takes each id
   */
  static String rewrite(String html, UnaryOperator<String> addresses, Consumer<String> anchors) {
    return MARKUP
        .matcher(html)
        .replaceAll(
            markup -> {
              String tag = markup.group(1) == null ? markup.group(3) : markup.group(1);
              return Matcher.quoteReplacement(
                  tag == null
                      ? markup.group()
                      : rewriteTag(tag, addresses, anchors)
                          + markup.group().substring(tag.length()));
            });
  }

  private static String rewriteTag(
      String tag, UnaryOperator<String> addresses, Consumer<String> anchors) {
    return ATTRIBUTE
        .matcher(tag)
        .replaceAll(
            attribute -> {
              String name = attribute.group(1).toLowerCase(Locale.ROOT);
              String value =
                  Stream.of(attribute.group(2), attribute.group(3), attribute.group(4))
                      .filter(Objects::nonNull)
                      .findFirst()
                      .orElseThrow();
              if (name.equals("id") || name.equals("name")) {
                anchors.accept(value);
              }
              String plain = value.replace("&amp;", "&").strip();
              // An address with a scheme or an entity needs no change, and is safest as it is.
              boolean local =
                  !plain.contains("\"")
                      && !ENTITY.matcher(plain).find()
                      && !(name.equals("srcset")
                          ? plain.contains(":")
                          : SCHEME.matcher(plain).lookingAt());
              String replaced =
                  switch (local ? name : "") {
                    case "href", "src", "poster" -> addresses.apply(plain);
                    case "srcset" ->
                        IN_SOURCE_SET
                            .matcher(plain)
                            .replaceAll(one -> addresses.apply(one.group(1)));
                    default -> null;
                  };
              return Matcher.quoteReplacement(
                  replaced == null ? attribute.group() : " " + name + "=\"" + replaced + "\"");
            });
  }

  /** The words that a reader sees. */
  static String text(String html) {
    return MARKUP
        .matcher(html)
        .replaceAll(" ")
        .replace("&nbsp;", " ")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&");
  }
}
