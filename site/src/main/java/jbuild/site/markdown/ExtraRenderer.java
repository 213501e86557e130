package jbuild.site.markdown;

import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.mustache.TemplateCompiler;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Node;
import org.commonmark.renderer.NodeRenderer;
import org.commonmark.renderer.html.HtmlNodeRendererContext;
import org.commonmark.renderer.html.HtmlWriter;

/** Writes the HTML of fenced code, formulas and alerts. */
record ExtraRenderer(HtmlNodeRendererContext context) implements NodeRenderer {
  /**
   * The language in a fence's first line, which may go on as in {@code rust,ignore} or {@code
   * js{1}}.
   */
  private static final Pattern LANGUAGE = Pattern.compile("[{.\\s]*([\\w+#-]+)");

  @Override
  public Set<Class<? extends Node>> getNodeTypes() {
    return Set.of(FencedCodeBlock.class, Formula.class, Alert.class);
  }

  static String languageOf(FencedCodeBlock code) {
    Matcher language = LANGUAGE.matcher(Objects.requireNonNullElse(code.getInfo(), ""));
    return language.lookingAt() ? language.group(1).toLowerCase(Locale.ROOT) : "";
  }

  @Override
  public void render(Node node) {
    HtmlWriter html = context.getWriter();
    if (node instanceof Formula formula) {
      html.raw(formula(formula.tex, formula.display));
      return;
    }
    html.line();
    if (node instanceof Alert alert) {
      String title = alert.kind.substring(0, 1).toUpperCase(Locale.ROOT) + alert.kind.substring(1);
      html.raw(
          "<div class=\"alert alert-"
              + alert.kind
              + "\" role=\"note\">\n<p class=\"alert-title\">"
              + title
              + "</p>\n");
      for (Node child = alert.getFirstChild(); child != null; child = child.getNext()) {
        context.render(child);
      }
      html.raw("</div>");
    } else {
      html.raw(code((FencedCodeBlock) node));
    }
    html.line();
  }

  private static String code(FencedCodeBlock code) {
    String language = languageOf(code);
    if (language.equals(FormulaBlockParser.LANGUAGE)) {
      return "<p>" + formula(code.getLiteral(), true) + "</p>";
    }
    return (language.isEmpty() ? "<pre><code>" : "<pre><code class=\"language-" + language + "\">")
        + Highlighter.html(language, code.getLiteral())
        + "</code></pre>";
  }

  private static String formula(String tex, boolean display) {
    return "<span class=\"math"
        + (display ? " display" : "")
        + "\">"
        + TemplateCompiler.escape(tex)
        + "</span>";
  }
}
