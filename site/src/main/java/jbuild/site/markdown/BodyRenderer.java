package jbuild.site.markdown;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.commonmark.Extension;
import org.commonmark.ext.autolink.AutolinkExtension;
import org.commonmark.ext.footnotes.FootnotesExtension;
import org.commonmark.ext.gfm.strikethrough.StrikethroughExtension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.ext.task.list.items.TaskListItemsExtension;
import org.commonmark.node.Block;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

/**
 * Renders the Markdown of one page: CommonMark with GitHub's additions, mathematics and highlighted
 * code.
 */
public final class BodyRenderer {
  private static final List<Extension> EXTENSIONS =
      List.of(
          TablesExtension.create(),
          TaskListItemsExtension.create(),
          StrikethroughExtension.create(),
          FootnotesExtension.create(),
          AutolinkExtension.create());
  private static final Parser FULL_PARSER = parser(EXTENSIONS, IncludeSourceSpans.BLOCKS);

  /** A faster one, for a text without a bare link. */
  private static final Parser PLAIN_PARSER =
      parser(
          EXTENSIONS.stream().filter(one -> !(one instanceof AutolinkExtension)).toList(),
          IncludeSourceSpans.BLOCKS);

  /** A slower one, which tells where code stands within a line. */
  private static final Parser EXACT_PARSER =
      parser(EXTENSIONS, IncludeSourceSpans.BLOCKS_AND_INLINES);

  private static final Pattern MORE = Pattern.compile("<!--\\s*more\\s*-->");
  private static final int LONGEST_SUMMARY = 300;

  private final List<Body.Use> links = new ArrayList<>();
  private final List<Body.Section> sections = new ArrayList<>();
  private final Set<String> anchors = new HashSet<>();
  private final HeadingIds headingIds = new HeadingIds(anchors);
  private final Map<Node, String> ids = new HashMap<>();
  private boolean hasMath;
  private int line;

  private BodyRenderer() {}

  private static Parser parser(List<Extension> extensions, IncludeSourceSpans spans) {
    return Parser.builder()
        .extensions(extensions)
        .customInlineContentParserFactory(new FormulaParser())
        .customBlockParserFactory(FormulaBlockParser::tryStart)
        .includeSourceSpans(spans)
        .build();
  }

  /** Renders a text whose lines end in line feeds. */
  public static Body render(String markdown) {
    return new BodyRenderer().body(markdown);
  }

  /** Whether a text can have a formula at all. */
  public static boolean mayHaveMath(String markdown) {
    return markdown.indexOf('$') != markdown.lastIndexOf('$')
        || (markdown.contains("math") && (markdown.contains("```") || markdown.contains("~~~")));
  }

  private Body body(String markdown) {
    boolean mayHaveTags = ForeignTags.mayBeIn(markdown);
    boolean mayHaveLinks =
        markdown.contains("://") || markdown.contains("www.") || markdown.indexOf('@') >= 0;
    Node tree =
        (mayHaveTags ? EXACT_PARSER : mayHaveLinks ? FULL_PARSER : PLAIN_PARSER).parse(markdown);
    List<Body.Use> tags = mayHaveTags ? ForeignTags.in(markdown, tree) : List.of();
    prepare(tree);
    boolean opensWithTitle = tree.getFirstChild() instanceof Heading first && first.getLevel() == 1;
    PlainText text = new PlainText();
    String beforeMore = null;
    String paragraph = "";
    for (Node block = opensWithTitle ? tree.getFirstChild().getNext() : tree.getFirstChild();
        block != null;
        block = block.getNext()) {
      text.add(block);
      if (beforeMore == null && hasMore(block)) {
        beforeMore = text.toString();
      } else if (paragraph.isEmpty() && block instanceof Paragraph) {
        paragraph = PlainText.of(block);
      }
    }
    String html =
        HtmlRenderer.builder()
            .extensions(EXTENSIONS)
            .nodeRendererFactory(ExtraRenderer::new)
            .attributeProviderFactory(
                context ->
                    (node, tag, attributes) -> {
                      if (node instanceof Heading) {
                        attributes.put("id", ids.get(node));
                      }
                    })
            .build()
            .render(tree);
    return new Body(
        html,
        links,
        sections,
        opensWithTitle,
        anchors,
        text.toString(),
        beforeMore == null ? shortened(paragraph) : beforeMore,
        hasMath,
        tags);
  }

  private static boolean hasMore(Node block) {
    Node last = block instanceof Paragraph ? block.getLastChild() : block;
    String html =
        last instanceof HtmlBlock raw
            ? raw.getLiteral()
            : last instanceof HtmlInline raw ? raw.getLiteral() : null;
    return html != null && MORE.matcher(html.strip()).lookingAt();
  }

  private static String shortened(String text) {
    if (text.codePointCount(0, text.length()) <= LONGEST_SUMMARY) {
      return text;
    }
    int end = text.offsetByCodePoints(0, LONGEST_SUMMARY);
    int space = text.lastIndexOf(' ', end);
    return text.substring(0, space > end / 2 ? space : end) + " …";
  }

  /**
   * Notes a node's links, ids and formulas, and those below it, and returns what is in its place
   * then.
   */
  private Node prepare(Node given) {
    if (given instanceof Block && !given.getSourceSpans().isEmpty()) {
      line = given.getSourceSpans().get(0).getLineIndex();
    }
    Node node = given instanceof BlockQuote quote ? Alert.replacing(quote) : given;
    if (node instanceof Link link) {
      link.setDestination(mark(link.getDestination()));
    } else if (node instanceof Image image) {
      image.setDestination(mark(image.getDestination()));
    } else if (node instanceof HtmlBlock html) {
      html.setLiteral(RawHtml.rewrite(html.getLiteral(), this::mark, anchors::add));
    } else if (node instanceof HtmlInline html) {
      html.setLiteral(RawHtml.rewrite(html.getLiteral(), this::mark, anchors::add));
    } else if (node instanceof Heading heading) {
      String givenId = headingIds.takeGiven(heading);
      String title = PlainText.of(heading);
      String id = givenId == null ? headingIds.next(title) : givenId;
      ids.put(heading, id);
      sections.add(new Body.Section(heading.getLevel(), id, title));
    }
    hasMath |=
        node instanceof Formula
            || (node instanceof FencedCodeBlock code
                && ExtraRenderer.languageOf(code).equals(FormulaBlockParser.LANGUAGE));
    for (Node child = node.getFirstChild(); child != null; ) {
      child = prepare(child).getNext();
    }
    return node;
  }

  /**
   * Returns what stands for a destination in the HTML. The parser lets no NUL through, so the text
   * has none.
   */
  private String mark(String destination) {
    links.add(new Body.Use(destination, line));
    return "\0" + (links.size() - 1) + "\0";
  }
}
