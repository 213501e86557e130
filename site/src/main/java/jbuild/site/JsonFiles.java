package jbuild.site;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Collectors;
import jbuild.site.markdown.Body;
import jbuild.site.structure.Addresses;
import jbuild.site.structure.Output;

/** Writes the files that the theme's scripts read: the navigation and the search index. */
final class JsonFiles {
  private static final JsonFactory JSON = new JsonFactory();

  private JsonFiles() {}

  /**
   * A script that sets {@code siteNavigation} to the tree of pages, with their URLs from the top of
   * the site.
   */
  static String navigation(List<Output.NavigationItem> items) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      write(json, items);
    }
    return "window.siteNavigation = " + text + ";\n";
  }

  private static void write(JsonGenerator json, List<Output.NavigationItem> items)
      throws IOException {
    json.writeStartArray();
    for (Output.NavigationItem item : items) {
      json.writeStartObject();
      json.writeStringField("title", item.title());
      if (!item.address().isEmpty()) {
        json.writeStringField("url", Addresses.url(item.address()));
      }
      if (!item.children().isEmpty()) {
        json.writeFieldName("children");
        write(json, item.children());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  /** The words of some pages, whose sources are given in the same order. */
  static String searchPart(List<Output.Listed> pages, List<PageSource> sources) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      json.writeStartArray();
      for (int i = 0; i < pages.size(); i++) {
        Body body = sources.get(i).body();
        json.writeStartObject();
        json.writeStringField("url", Addresses.url(pages.get(i).address()));
        json.writeStringField("title", pages.get(i).title());
        json.writeStringField(
            "headings",
            body.sections().stream().map(Body.Section::title).collect(Collectors.joining(" ")));
        json.writeStringField("text", body.text());
        json.writeEndObject();
      }
      json.writeEndArray();
    }
    return text + "\n";
  }
}
