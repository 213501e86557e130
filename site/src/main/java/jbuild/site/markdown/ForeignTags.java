package jbuild.site.markdown;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Node;
import org.commonmark.node.SourceSpan;

/**
 * Finds the tags of other generators outside code: Liquid's and Tera's, shortcodes, and kramdown's
 * attributes.
 */
final class ForeignTags {
  private static final Pattern TAG =
      Pattern.compile("(?s)\\{%.{0,2000}?%}|\\{\\{.{0,2000}?}}|\\{:[^{}\\n]{1,200}}");
  private static final Pattern CODE_IN_HTML =
      Pattern.compile("(?is)<!--.*?-->|<(code|pre|script|style)\\b.*?</\\1>");

  private ForeignTags() {}

  /** Whether a text is worth searching. */
  static boolean mayBeIn(String text) {
    return text.contains("{{") || text.contains("{%") || text.contains("{:");
  }

  /** The tags in a text, given its tree with the source of every inline node. */
  static List<Body.Use> in(String text, Node tree) {
    char[] prose = text.toCharArray();
    blankCode(tree, prose);
    CODE_IN_HTML
        .matcher(new String(prose))
        .results()
        .forEach(code -> Arrays.fill(prose, code.start(), code.end(), ' '));
    List<Body.Use> tags = new ArrayList<>();
    int line = 0;
    int counted = 0;
    for (Matcher tag = TAG.matcher(new String(prose)); tag.find(); ) {
      for (; counted < tag.start(); counted++) {
        line += text.charAt(counted) == '\n' ? 1 : 0;
      }
      if (!isHeadingId(text, tag.start())) {
        tags.add(new Body.Use(text.substring(tag.start(), tag.end()), line));
      }
    }
    return tags;
  }

  /** Whether a tag gives an id to the heading in its own line or in the one above. */
  private static boolean isHeadingId(String text, int tag) {
    int line = text.lastIndexOf('\n', tag) + 1;
    int heading = line == tag && tag > 0 ? text.lastIndexOf('\n', tag - 2) + 1 : line;
    return text.startsWith("#", heading)
        && (text.startsWith("{:#", tag) || text.startsWith("{: #", tag));
  }

  private static void blankCode(Node node, char[] prose) {
    if (node instanceof Code
        || node instanceof FencedCodeBlock
        || node instanceof IndentedCodeBlock
        || node instanceof Formula) {
      for (SourceSpan span : node.getSourceSpans()) {
        Arrays.fill(prose, span.getInputIndex(), span.getInputIndex() + span.getLength(), ' ');
      }
    }
    for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
      blankCode(child, prose);
    }
  }
}
