package jbuild.site;

import com.samskivert.mustache.Mustache;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import jbuild.api.Context;
import jbuild.frontmatter.Fields;
import jbuild.mustache.TemplateCompiler;
import jbuild.site.markdown.Body;
import jbuild.site.structure.Addresses;
import jbuild.site.structure.Output;
import org.jspecify.annotations.Nullable;

/**
 * The values that a template can show of one page. Each is worked out, and depended on, only if it
 * is used.
 */
final class PageValues implements Mustache.CustomContext {
  /** The names that every page has, which a page in a list therefore does not hide. */
  private static final Set<String> OF_THE_SITE =
      Set.of("site", "root", "data", "menu", "recent", "pager");

  private static final String TITLE_END = "</h1>\n";

  private final Context context;
  private final SiteOracles oracles;
  private final SiteOracles.Frame frame;
  private final Output.WebPage page;
  private final @Nullable PageSource source;
  private final String heading;
  private final String content;
  private final Map<String, Object> values = new HashMap<>();

  /**
   * Renders the page's text, whatever the template will show, so that each of its links is checked.
   */
  PageValues(
      Context context,
      SiteOracles oracles,
      SiteOracles.Frame frame,
      Output.WebPage page,
      @Nullable PageSource source,
      Findings findings) {
    this.context = context;
    this.oracles = oracles;
    this.frame = frame;
    this.page = page;
    this.source = source;
    String html =
        source == null
            ? ""
            : source
                .body()
                .html(
                    new LinkResolver(
                            context,
                            oracles,
                            frame.settings(),
                            source,
                            page.self().address(),
                            this::urlOf,
                            (link, problem) -> findings.addLink(source, link, problem))
                        ::urlOf);
    int end =
        source != null && opensWithTitle(source.body(), page.self().title())
            ? html.indexOf(TITLE_END) + TITLE_END.length()
            : 0;
    heading =
        end > 0
            ? html.substring(0, end - 1)
            : "<h1>" + TemplateCompiler.escape(page.self().title()) + "</h1>";
    content = html.substring(end);
  }

  /** Whether a text begins by saying its title, which must then not be shown twice. */
  static boolean opensWithTitle(Body body, String title) {
    return body.opensWithTitle() && body.sections().get(0).title().equalsIgnoreCase(title);
  }

  /** The page for what is missing is shown at any address, so its URLs cannot be relative. */
  private String urlOf(String address) {
    String own = page.self().address();
    return own.equals(Addresses.NOT_FOUND)
        ? frame.settings().basePath() + Addresses.url(address)
        : Addresses.between(own, address);
  }

  @Override
  public @Nullable Object get(String name) {
    return values.computeIfAbsent(name, this::workOut);
  }

  private @Nullable Object workOut(String name) {
    Output.Listed self = page.self();
    Output.Lists lists =
        Objects.requireNonNullElse(
            page.lists(),
            new Output.Lists(List.of(), List.of(), new Output.Pager(1, 1, "", ""), List.of()));
    return switch (name) {
      case "title" -> self.title();
      case "heading" -> heading;
      case "content" -> content;
      case "summary" -> source == null ? "" : source.summary();
      case "date", "dateText" -> date(self.date(), name);
      case "url" -> Addresses.url(self.address());
      case "root" -> urlOf(Addresses.INDEX);
      case "isHome" -> self.address().equals(Addresses.INDEX);
      case "hasMath" -> source != null && source.body().hasMath();
      case "site" ->
          Map.of(
              "title",
              frame.title(),
              "url",
              frame.settings().url(),
              "hasSidebar",
              frame.hasSidebar());
      case "data" -> new DataValues(context, oracles, frame.settings().data());
      case "toc" -> listOf(contents());
      case "menu" -> links(frame.menu());
      case "breadcrumbs" -> links(page.breadcrumbs());
      case "tags" -> links(page.tags());
      case "previous" -> page.previous() == null ? false : link(page.previous());
      case "next" -> page.next() == null ? false : link(page.next());
      case "pages" -> links(lists.pages());
      case "posts" -> posts(lists.posts());
      case "recent" -> posts(context.ask(oracles.recent, ""));
      case "pager" -> pager(lists.pager());
      case "allTags" ->
          listOf(
              lists.tags().stream()
                  .map(
                      tag ->
                          Map.of(
                              "title",
                              tag.title(),
                              "href",
                              urlOf(tag.address()),
                              "count",
                              tag.count()))
                  .toList());
      case "fields" -> source == null ? Map.of() : source.matter().fields();
      default -> source == null ? null : Fields.get(source.matter().fields(), name);
    };
  }

  /**
   * Mustache cannot ask whether a list is empty, so a list is false or else a table that has its
   * items.
   */
  private static Object listOf(List<?> items) {
    return items.isEmpty() ? false : Map.of("items", items);
  }

  private static String date(String time, String form) {
    if (time.isEmpty()) {
      return "";
    }
    LocalDate day =
        LocalDate.of(
            Integer.parseInt(time, 0, 4, 10),
            Integer.parseInt(time, 5, 7, 10),
            Integer.parseInt(time, 8, 10, 10));
    String month = day.getMonth().name();
    return form.equals("date")
        ? day.toString()
        : day.getDayOfMonth()
            + " "
            + month.charAt(0)
            + month.substring(1).toLowerCase(Locale.ROOT)
            + " "
            + day.getYear();
  }

  /**
   * The headings for a table of contents: those of the two outermost levels, if there are two or
   * more.
   */
  private List<Map<String, Object>> contents() {
    List<Body.Section> all = source == null ? List.of() : source.body().sections();
    // The title counts as one of the two, but is not listed.
    List<Body.Section> sections =
        heading.startsWith("<h1>") || all.isEmpty() ? all : all.subList(1, all.size());
    int top = sections.stream().mapToInt(Body.Section::level).min().orElse(0);
    return sections.stream()
        .filter(section -> all.size() >= 2 && section.level() <= top + 1)
        .map(
            section ->
                Map.<String, Object>of(
                    "title",
                    section.title(),
                    "href",
                    "#" + Addresses.escape(section.id()),
                    "isNested",
                    section.level() > top))
        .toList();
  }

  private Map<String, Object> link(Output.Link link) {
    return Map.of(
        "title",
        link.title(),
        "href",
        urlOf(link.address()),
        "url",
        Addresses.url(link.address()),
        "isCurrent",
        link.address().equals(page.self().address()));
  }

  private Object links(List<Output.Link> links) {
    return listOf(links.stream().map(this::link).toList());
  }

  private Object pager(Output.Pager pager) {
    return pager.count() < 2
        ? false
        : Map.of(
            "number",
            pager.number(),
            "count",
            pager.count(),
            "newer",
            pager.newer().isEmpty() ? "" : urlOf(pager.newer()),
            "older",
            pager.older().isEmpty() ? "" : urlOf(pager.older()));
  }

  private Object posts(List<Output.Listed> posts) {
    List<String> files = posts.stream().map(Output.Listed::source).toList();
    Map<String, String> summaries = new HashMap<>();
    return listOf(
        posts.stream()
            .<Mustache.CustomContext>map(
                post ->
                    name ->
                        switch (name) {
                          case "title", "href", "url", "isCurrent" ->
                              link(new Output.Link(post.title(), post.address())).get(name);
                          case "date", "dateText" -> date(post.date(), name);
                          case "summary" -> {
                            if (summaries.isEmpty()) {
                              Iterator<String> answers =
                                  context.askAll(oracles.summary, files).iterator();
                              files.forEach(file -> summaries.put(file, answers.next()));
                            }
                            yield summaries.get(post.source());
                          }
                          default ->
                              OF_THE_SITE.contains(name)
                                  ? null
                                  : Objects.requireNonNullElse(
                                      Fields.get(
                                          context.ask(oracles.frontMatter, post.source()), name),
                                      "");
                        })
            .toList());
  }
}
