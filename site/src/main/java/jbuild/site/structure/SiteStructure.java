package jbuild.site.structure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.text.Hash;

/** Works out every output of a site, where its links lead, and what all its pages show alike. */
public final class SiteStructure {
  /** Where the theme's files go. */
  public static final String THEME = "theme/";

  private static final int MOST_IN_MENU = 7;
  private static final int MOST_IN_FEED = 20;
  private static final int MOST_RECENT = 10;

  /**
   * The search index has as many parts as keep each to about this many pages, so a save costs the
   * same in any site.
   */
  private static final int PAGES_IN_A_PART = 32;

  /**
   * What the structure depends on, beside the sources.
   *
   * @param title the site's title, or nothing
   * @param themeFiles gives the names of the theme's files, for a site with formulas or without
   * @param isTemplate whether a file of the content folder is another generator's template
   * @param isDraft whether a page of the content folder was left out as a draft
   */
  public record Options(
      String title,
      boolean hasUrl,
      int postsPerPage,
      Function<Boolean, List<String>> themeFiles,
      Predicate<String> isTemplate,
      Predicate<String> isDraft) {}

  private final SiteSources sources;
  private final Options options;
  private final PageTree tree;
  private final ReadingOrder order;
  private final TagPages tags;
  private final boolean hasSidebar;
  private final List<Page> posts;
  private final OutputTable table = new OutputTable();
  private final LinkIndex links = new LinkIndex();
  private final List<String> warnings;

  /**
   * Works it all out.
   *
   * @throws BadRequest if two things have one address
   */
  public SiteStructure(SiteSources sources, Options options) {
    this.sources = sources;
    this.options = options;
    tree = new PageTree(sources, options.title);
    order = new ReadingOrder(tree, sources, options.isDraft);
    warnings = new ArrayList<>(order.warnings);
    hasSidebar =
        sources.summary() != null
            || order.navigation.size() > MOST_IN_MENU
            || order.navigation.stream().anyMatch(item -> !item.children().isEmpty());
    posts =
        tree.byAddress.values().stream().filter(Page::isPost).sorted(Page.NEWEST_FIRST).toList();
    tags = new TagPages(tree);
    tree.byAddress.values().forEach(this::addPage);
    addSharedFiles();
    tree.byAddress.values().forEach(this::addRedirects);
    sources
        .files()
        .forEach(
            file ->
                addCopy(
                    Addresses.join(SourceNames.sectionOf(file), Addresses.lastOf(file)),
                    sources.inContent(file),
                    true));
    sources
        .staticFiles()
        .forEach(file -> addCopy(file, Addresses.join(sources.staticFolder(), file), false));
    table.offer(
        THEME + "navigation.js",
        new Output.Navigation(hasSidebar ? order.navigation : List.of(), warnings));
    tree.indexes.forEach(
        (folder, index) -> {
          if (index.isList()) {
            // An index with a slug has left its folder, which the pages below it have not.
            table.offer(Addresses.join(folder, Addresses.INDEX), new Output.Redirect(index.link()));
          }
        });
    table.checkAddresses();
    indexLinks();
  }

  /** Every output by its address. */
  public SortedMap<String, Output> outputs() {
    return table.outputs;
  }

  /** Where links lead. */
  public LinkIndex links() {
    return links;
  }

  /** The site's title: the one that is given, or else that of the page at the top. */
  public String title() {
    return options.title.isEmpty() ? tree.home.title : options.title;
  }

  /**
   * Whether the pages are too many or too deep for a menu, so that they need a tree at the side.
   */
  public boolean hasSidebar() {
    return hasSidebar;
  }

  /** The links at the top of every page. They are few, or each page would grow with the site. */
  public List<Output.Link> menu() {
    boolean fits = sources.summary() == null && tree.home.pages.size() <= MOST_IN_MENU;
    Stream<Page> ofTags =
        tags.isEmpty()
            ? Stream.of()
            : Stream.of(requireNonNull(tree.byAddress.get(TagPages.INDEX)));
    return Stream.concat(fits ? tree.home.pages.stream() : Stream.of(), ofTags)
        .distinct()
        .map(Page::link)
        .toList();
  }

  /** The newest posts of the whole site. */
  public List<Output.Listed> recent() {
    return posts.stream().limit(MOST_RECENT).map(this::listed).toList();
  }

  private Output.Listed listed(Page page) {
    return new Output.Listed(
        page.title,
        page.address,
        page.isWritten() ? sources.inContent(page.source) : "",
        page.fields.date());
  }

  private void addPage(Page page) {
    List<Output.Link> breadcrumbs = new ArrayList<>();
    for (Page above = page.parent; above != null && above != tree.home; above = above.parent) {
      breadcrumbs.add(0, above.link());
    }
    boolean chained = hasSidebar || page.isPost();
    Output.Link previous = chained && page.previous != null ? page.previous.link() : null;
    Output.Link next = chained && page.next != null ? page.next.link() : null;
    int count = Math.max(1, (page.posts.size() + options.postsPerPage - 1) / options.postsPerPage);
    Output.Listed self = listed(page);
    if (page.isList() || page == tree.home) {
      self = new Output.Listed(self.title(), self.address(), self.source(), "");
    }
    Output first =
        new Output.WebPage(
            self,
            breadcrumbs,
            previous,
            next,
            TagPages.of(page),
            page.isList() || page == tree.home ? lists(page, 1, count) : null);
    if (page.isWritten()) {
      table.claim(page.address, first, self.source());
    } else {
      table.offer(page.address, first);
    }
    for (int number = 2; number <= count; number++) {
      String address = addressOf(page, number);
      Output later =
          new Output.WebPage(
              new Output.Listed(page.title, address, "", ""),
              breadcrumbs,
              null,
              null,
              List.of(),
              lists(page, number, count));
      table.claim(
          address, later, "page " + number + " of the list at /" + Addresses.url(page.address));
    }
  }

  private Output.Lists lists(Page index, int number, int count) {
    List<Output.Listed> slice =
        index.posts.stream()
            .skip((number - 1L) * options.postsPerPage)
            .limit(options.postsPerPage)
            .map(this::listed)
            .toList();
    Output.Pager pager =
        new Output.Pager(
            number,
            count,
            number > 1 ? addressOf(index, number - 1) : "",
            number < count ? addressOf(index, number + 1) : "");
    return new Output.Lists(
        number > 1 ? List.of() : index.pages.stream().map(Page::link).toList(),
        slice,
        pager,
        index.listsTags && number == 1 ? tags.all() : List.of());
  }

  private static String addressOf(Page index, int number) {
    String folder =
        Addresses.lastOf(index.address).equals(Addresses.INDEX)
            ? Addresses.folderOf(index.address)
            : SourceNames.stem(index.address);
    return number == 1
        ? index.address
        : Addresses.join(folder, "page/" + number + "/" + Addresses.INDEX);
  }

  private void addSharedFiles() {
    table.offer(
        Addresses.NOT_FOUND,
        new Output.WebPage(
            new Output.Listed("Page not found", Addresses.NOT_FOUND, "", ""),
            List.of(),
            null,
            null,
            List.of(),
            null));
    boolean math = sources.pages().values().stream().anyMatch(PageFields::hasMath);
    options
        .themeFiles
        .apply(math)
        .forEach(name -> table.offer(THEME + name, new Output.ThemeFile(name)));
    List<Page> pages =
        tree.byAddress.values().stream()
            .filter(page -> !page.address.equals(Addresses.NOT_FOUND))
            .toList();
    int count = Integer.highestOneBit(Math.max(1, sources.pages().size() * 2 / PAGES_IN_A_PART));
    List<List<Output.Listed>> parts =
        Stream.<List<Output.Listed>>generate(ArrayList::new).limit(count).toList();
    for (Page page : pages.stream().filter(Page::isWritten).toList()) {
      parts
          .get(Math.floorMod(Hash.of(page.source), count))
          .add(new Output.Listed(page.title, page.address, sources.inContent(page.source), ""));
    }
    table.offer("search/index.json", new Output.SearchIndex(count));
    for (int i = 0; i < count; i++) {
      table.offer("search/part-" + i + ".json", new Output.SearchPart(parts.get(i)));
    }
    if (options.hasUrl) {
      List<Page> newest = posts.stream().limit(MOST_IN_FEED).toList();
      table.offer(
          "feed.xml",
          new Output.Feed(
              newest.stream().map(this::listed).toList(),
              newest.stream().map(SiteStructure::updated).toList()));
      SortedMap<String, String> updated = new TreeMap<>();
      pages.forEach(page -> updated.put(page.address, updated(page)));
      table.offer("sitemap.xml", new Output.Sitemap(updated));
    }
  }

  private static String updated(Page page) {
    return page.fields.updated().isEmpty() ? page.fields.date() : page.fields.updated();
  }

  private void addRedirects(Page page) {
    for (String alias : new TreeSet<>(page.fields.aliases())) {
      String origin = "an alias of " + sources.inContent(page.source);
      if (table.outputs.get(alias) instanceof Output.Redirect earlier) {
        warnings.add(
            origin
                + " is passed over, since /"
                + Addresses.url(alias)
                + " already leads to /"
                + Addresses.url(earlier.target().address())
                + ".");
      } else if (table.isOffered(alias)) {
        warnings.add(
            origin
                + " is passed over, since the site has a page or a file of its own at /"
                + Addresses.url(alias)
                + ".");
      } else if (!alias.equals(page.address)) {
        table.claim(alias, new Output.Redirect(page.link()), origin);
      }
    }
  }

  private void addCopy(String address, String source, boolean fromContent) {
    if (fromContent && table.outputs.containsKey(address) && options.isTemplate.test(source)) {
      warnings.add(
          source
              + ":1: this is another generator's template, so it is left out. The site has its own /"
              + Addresses.url(address)
              + ".");
    } else {
      table.claim(address, new Output.Copy(source, fromContent), source);
      links.add(LinkIndex.ofSource(source), new LinkIndex.Target(address, ""));
    }
  }

  private LinkIndex.Target target(Page page) {
    return new LinkIndex.Target(page.address, listed(page).source());
  }

  private void indexLinks() {
    table.outputs.forEach(
        (address, output) ->
            links.addAddress(
                address,
                new LinkIndex.Target(
                    address, output instanceof Output.WebPage page ? page.self().source() : "")));
    for (String file : sources.pages().keySet()) {
      LinkIndex.Target target = target(requireNonNull(tree.bySource.get(file)));
      links.add(LinkIndex.ofSource(target.source()), target);
      // A link to a folder leads to its index, and mdBook's links name that index.html.
      for (String below = file; !below.isEmpty(); below = Addresses.folderOf(below)) {
        Page index = tree.indexes.get(SourceNames.sectionOf(below));
        if (index != null) {
          String folder = sources.inContent(Addresses.folderOf(below));
          links.add(LinkIndex.ofSource(folder), target(index));
          links.add(LinkIndex.ofSource(Addresses.join(folder, Addresses.INDEX)), target(index));
        }
      }
    }
    for (String file : sources.pages().keySet()) {
      LinkIndex.Target target = target(requireNonNull(tree.bySource.get(file)));
      if (target.address().startsWith("_")) {
        // Links to a collection of Jekyll's leave out its underscore.
        links.addAddress(target.address().substring(1), target);
      }
      links.add(LinkIndex.ofSource(SourceNames.stem(target.source())), target);
      links.add(LinkIndex.ofSource(SourceNames.stem(target.source()) + ".html"), target);
    }
  }
}
