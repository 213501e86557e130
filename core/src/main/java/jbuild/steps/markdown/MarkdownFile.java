package jbuild.steps.markdown;

import java.util.List;
import java.util.function.UnaryOperator;
import jbuild.action.ActionContext;
import jbuild.files.Names;
import jbuild.frontmatter.Fields;
import jbuild.frontmatter.FrontMatter;
import org.commonmark.Extension;
import org.commonmark.ext.autolink.AutolinkExtension;
import org.commonmark.ext.footnotes.FootnotesExtension;
import org.commonmark.ext.gfm.strikethrough.StrikethroughExtension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.ext.heading.anchor.HeadingAnchorExtension;
import org.commonmark.ext.task.list.items.TaskListItemsExtension;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.jspecify.annotations.Nullable;

/** A Markdown file. Its body is parsed only if that is needed. */
final class MarkdownFile {
  private static final List<Extension> EXTENSIONS =
      List.of(
          TablesExtension.create(),
          TaskListItemsExtension.create(),
          StrikethroughExtension.create(),
          FootnotesExtension.create(),
          HeadingAnchorExtension.create(),
          AutolinkExtension.create());
  private static final Parser PARSER = Parser.builder().extensions(EXTENSIONS).build();
  private static final HtmlRenderer RENDERER =
      HtmlRenderer.builder().extensions(EXTENSIONS).percentEncodeUrls(true).build();

  private final String name;
  private final FrontMatter matter;
  private @Nullable Node body;

  MarkdownFile(String name, String text) {
    this.name = name;
    this.matter = FrontMatter.read(name, text);
  }

  /** Reads a file, and makes the running job or oracle depend on it. */
  static MarkdownFile read(ActionContext context, String name) {
    return new MarkdownFile(name, context.text(name));
  }

  FrontMatter matter() {
    return matter;
  }

  /** Its front matter's title, or else its first heading, or else its file's name. */
  Object title() {
    Object given = Fields.get(matter.fields(), "title");
    if (given != null && !given.equals("")) {
      return Fields.isFalseWord(given) ? Fields.text(given) : given;
    }
    for (Node block = body().getFirstChild(); block != null; block = block.getNext()) {
      if (block instanceof Heading) {
        return plainText(block);
      }
    }
    return Names.last(name).replaceFirst("\\.[^.]*$", "");
  }

  private static String plainText(Node heading) {
    StringBuilder text = new StringBuilder();
    heading.accept(
        new AbstractVisitor() {
          @Override
          public void visit(Text words) {
            text.append(words.getLiteral());
          }

          @Override
          public void visit(Code code) {
            text.append(code.getLiteral());
          }
        });
    return text.toString();
  }

  private Node body() {
    if (body == null) {
      body = PARSER.parse(matter.body());
    }
    return body;
  }

  /** Its body as HTML, with the destination of each link and image passed through a function. */
  String html(UnaryOperator<String> links) {
    Node tree = body();
    body = null;
    tree.accept(
        new AbstractVisitor() {
          @Override
          public void visit(Link link) {
            link.setDestination(links.apply(link.getDestination()));
            visitChildren(link);
          }

          @Override
          public void visit(Image image) {
            image.setDestination(links.apply(image.getDestination()));
          }
        });
    return RENDERER.render(tree);
  }
}
