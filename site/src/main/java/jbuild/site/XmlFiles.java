package jbuild.site;

import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import jbuild.api.Context;
import jbuild.frontmatter.Fields;
import jbuild.mustache.TemplateCompiler;
import jbuild.site.structure.Addresses;
import jbuild.site.structure.Output;

/** Writes the feed and the sitemap. */
final class XmlFiles {
  private static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n";

  /** The characters that XML cannot hold in any form. */
  private static final Pattern NOT_XML =
      Pattern.compile("[^\\t\\n\\r\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

  private XmlFiles() {}

  private static String escape(String text) {
    // Nearly every text is plain, and this look is far quicker than the pattern's.
    for (int i = 0; i < text.length(); i++) {
      char unit = text.charAt(i);
      if (unit >= Character.MIN_SURROGATE || (unit < ' ' && unit != '\n')) {
        return TemplateCompiler.escape(NOT_XML.matcher(text).replaceAll(""));
      }
    }
    return TemplateCompiler.escape(text);
  }

  private static String element(String name, String text) {
    return "<" + name + ">" + escape(text) + "</" + name + ">\n";
  }

  static String sitemap(String top, Output.Sitemap sitemap) {
    StringBuilder xml =
        new StringBuilder(
            DECLARATION + "<urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n");
    sitemap
        .updated()
        .forEach(
            (address, updated) ->
                xml.append("<url>")
                    .append(element("loc", top + Addresses.url(address)))
                    .append(updated.isEmpty() ? "" : element("lastmod", updated))
                    .append("</url>\n"));
    return xml + "</urlset>\n";
  }

  /** The Atom feed, with the whole text of its pages, whose sources are given in the same order. */
  static String feed(
      Context context, SiteOracles oracles, Output.Feed feed, List<PageSource> sources) {
    SiteOracles.Frame frame = context.ask(oracles.frame, "");
    String top = frame.settings().url();
    StringBuilder xml =
        new StringBuilder(DECLARATION + "<feed xmlns=\"http://www.w3.org/2005/Atom\">\n");
    xml.append(element("title", frame.title())).append(element("id", top));
    xml.append("<link href=\"")
        .append(escape(top))
        .append("\"/>\n<link rel=\"self\" href=\"")
        .append(escape(top))
        .append("feed.xml\"/>\n");
    xml.append(
        element(
            "updated",
            feed.updated().stream()
                .max(Comparator.comparing(OffsetDateTime::parse))
                .orElse("1970-01-01T00:00:00Z")));
    xml.append("<author>").append(element("name", frame.title())).append("</author>\n");
    for (int i = 0; i < sources.size(); i++) {
      Output.Listed page = feed.pages().get(i);
      PageSource source = sources.get(i);
      String url = top + Addresses.url(page.address());
      // The page's own job tells of its broken links.
      LinkResolver links =
          new LinkResolver(
              context,
              oracles,
              frame.settings(),
              source,
              page.address(),
              address -> top + Addresses.url(address),
              (link, problem) -> {});
      xml.append("<entry>\n").append(element("title", page.title())).append(element("id", url));
      xml.append("<link href=\"").append(escape(url)).append("\"/>\n");
      xml.append(element("published", page.date()))
          .append(element("updated", feed.updated().get(i)));
      if (Fields.get(source.matter().fields(), "author") instanceof String author
          && !author.isBlank()) {
        xml.append("<author>").append(element("name", author)).append("</author>\n");
      }
      xml.append(element("summary", source.summary()));
      xml.append("<content type=\"html\">")
          .append(escape(source.body().html(links::urlOf)))
          .append("</content>\n</entry>\n");
    }
    return xml + "</feed>\n";
  }
}
