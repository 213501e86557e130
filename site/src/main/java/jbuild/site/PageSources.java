package jbuild.site;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import jbuild.api.Context;
import jbuild.errors.Place;
import jbuild.frontmatter.FrontMatter;
import jbuild.site.markdown.Body;
import jbuild.site.markdown.BodyRenderer;
import org.jspecify.annotations.Nullable;

/**
 * Reads pages' files. A page, its summary, its part of the search index and the feed all need one
 * file rendered, so the newest results are kept. They are looked up by the text that was just read,
 * and so are never stale. For any thread.
 */
final class PageSources {
  /**
   * How many characters of Markdown the kept results may stand for. Each takes some ten bytes in
   * all.
   */
  private static final long MOST_CHARACTERS =
      Math.min(8_000_000, Runtime.getRuntime().maxMemory() / 200);

  /** What follows from one text of a file. */
  static final class Parsed {
    final String text;
    final FrontMatter matter;

    /** The line in which the body begins. */
    final int firstLine;

    final boolean hasIncludes;

    /**
     * Its fields and what is wrong with them, once they are known. They are not kept for a text
     * with includes.
     */
    volatile PageSource.@Nullable CheckedFields fields;

    /** The last rendering, and the Markdown with its includes that it was made of. */
    private @Nullable Body body;

    private String markdown = "";

    private Parsed(String file, String text) {
      this.text = text;
      String uniform =
          text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
      this.matter = FrontMatter.read(file, uniform);
      this.firstLine = Place.at(file, uniform, uniform.length() - matter.body().length()).line();
      this.hasIncludes = text.contains(IncludedText.MARK);
    }

    synchronized Body render(String whole) {
      if (body == null || !whole.equals(markdown)) {
        body = BodyRenderer.render(whole);
        markdown = whole;
      }
      return body;
    }
  }

  private final Path project;

  /** By file, with the one that was used longest ago first. */
  private final Map<String, Parsed> kept = new LinkedHashMap<>(16, 0.75f, true);

  private long characters;

  PageSources(Path project) {
    this.project = project;
  }

  /** Reads a file, from the build file's folder, and has the caller depend on it. */
  PageSource read(Context context, String file) {
    String text = context.read("./" + file);
    Parsed parsed = find(file);
    if (parsed == null || !parsed.text.equals(text)) {
      parsed = new Parsed(file, text);
      keep(file, parsed);
    }
    return new PageSource(context, project, file, parsed);
  }

  private synchronized @Nullable Parsed find(String file) {
    return kept.get(file);
  }

  private synchronized void keep(String file, Parsed parsed) {
    Parsed former = kept.put(file, parsed);
    characters += parsed.text.length() - (former == null ? 0 : former.text.length());
    for (Iterator<Parsed> oldest = kept.values().iterator();
        characters > MOST_CHARACTERS;
        oldest.remove()) {
      characters -= oldest.next().text.length();
    }
  }
}
