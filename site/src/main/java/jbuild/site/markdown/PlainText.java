package jbuild.site.markdown;

import org.commonmark.ext.gfm.tables.TableCell;
import org.commonmark.node.Block;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.Image;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Node;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.Text;

/** Collects the words of Markdown without its markup, with single spaces between them. */
final class PlainText {
  private final StringBuilder text = new StringBuilder();

  static String of(Node node) {
    return new PlainText().add(node).toString();
  }

  PlainText add(Node node) {
    if (node instanceof Text words) {
      add(words.getLiteral());
    } else if (node instanceof Code code) {
      add(code.getLiteral());
    } else if (node instanceof FencedCodeBlock code) {
      add(code.getLiteral());
    } else if (node instanceof IndentedCodeBlock code) {
      add(code.getLiteral());
    } else if (node instanceof Formula formula) {
      add(formula.tex);
    } else if (node instanceof HtmlBlock html) {
      add(RawHtml.text(html.getLiteral()));
    }
    for (Node child = node.getFirstChild();
        child != null && !(node instanceof Image);
        child = child.getNext()) {
      add(child);
    }
    if (node instanceof Block
        || node instanceof TableCell
        || node instanceof SoftLineBreak
        || node instanceof HardLineBreak) {
      add(" ");
    }
    return this;
  }

  private void add(String words) {
    for (int i = 0; i < words.length(); i++) {
      char next = words.charAt(i);
      if (next > ' ') {
        text.append(next);
      } else if (!text.isEmpty() && text.charAt(text.length() - 1) != ' ') {
        text.append(' ');
      }
    }
  }

  @Override
  public String toString() {
    return text.toString().strip();
  }
}
