package jbuild.site.markdown;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.CustomBlock;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.Text;

/** One of GitHub's alerts: a quotation whose first line is a mark such as {@code [!NOTE]}. */
final class Alert extends CustomBlock {
  private static final Pattern MARK =
      Pattern.compile("(?i)\\[!(note|tip|important|warning|caution)]\\s*");

  /** Its kind, in lower case. */
  final String kind;

  private Alert(String kind) {
    this.kind = kind;
  }

  /** Puts an alert in the place of a quotation that is one, and returns whichever is there then. */
  static Node replacing(BlockQuote quote) {
    if (!(quote.getFirstChild() instanceof Paragraph first
        && first.getFirstChild() instanceof Text words)) {
      return quote;
    }
    Matcher mark = MARK.matcher(words.getLiteral());
    Node next = words.getNext();
    if (!mark.matches()
        || !(next == null || next instanceof SoftLineBreak || next instanceof HardLineBreak)) {
      return quote;
    }
    Alert alert = new Alert(mark.group(1).toLowerCase(Locale.ROOT));
    words.unlink();
    (next == null ? first : next).unlink();
    while (quote.getFirstChild() != null) {
      alert.appendChild(quote.getFirstChild());
    }
    quote.insertAfter(alert);
    quote.unlink();
    return alert;
  }
}
