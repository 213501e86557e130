package jbuild.site.markdown;

import java.util.ArrayList;
import java.util.List;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.Link;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** Reads SUMMARY.md, in which mdBook and GitBook list a book's pages in order. */
public final class SummaryFile {
  /**
   * A line of the file.
   *
   * @param destination what it links to, which is empty for the title of a part, and for a chapter
   *     that is not written yet
   * @param line counts from 1
   */
  public record Item(String title, String destination, int line, List<Item> children) {}

  private SummaryFile() {}

  /** The items at the top, in order. The file's own title is left out. */
  public static List<Item> read(String text) {
    Node tree =
        Parser.builder()
            .includeSourceSpans(IncludeSourceSpans.BLOCKS_AND_INLINES)
            .build()
            .parse(text);
    List<Item> items = new ArrayList<>();
    for (Node block = tree.getFirstChild(); block != null; block = block.getNext()) {
      if (!(block instanceof Heading)) {
        collect(block, items);
      } else if (block.getPrevious() != null
          && !(items.isEmpty() && block.getPrevious() instanceof HtmlBlock)) {
        items.add(new Item(PlainText.of(block), "", 0, List.of()));
      }
    }
    return items;
  }

  private static void collect(Node node, List<Item> items) {
    if (node instanceof Link link) {
      items.add(
          new Item(
              PlainText.of(link),
              link.getDestination(),
              link.getSourceSpans().get(0).getLineIndex() + 1,
              List.of()));
    } else if (node instanceof ListItem && node.getFirstChild() instanceof Paragraph label) {
      List<Item> own = new ArrayList<>();
      collect(label, own);
      List<Item> children = new ArrayList<>();
      for (Node below = label.getNext(); below != null; below = below.getNext()) {
        collect(below, children);
      }
      Item first = own.isEmpty() ? new Item(PlainText.of(label), "", 0, List.of()) : own.remove(0);
      items.add(new Item(first.title, first.destination, first.line, children));
      items.addAll(own);
    } else {
      for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
        collect(child, items);
      }
    }
  }
}
