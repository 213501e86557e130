package jbuild.site;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import jbuild.api.Context;
import jbuild.api.Oracle;
import jbuild.errors.BadRequest;
import jbuild.extension.ExtensionTable;
import jbuild.site.markdown.SummaryFile;
import jbuild.site.structure.Addresses;
import jbuild.site.structure.PageFields;
import jbuild.site.structure.SiteSources;
import jbuild.site.structure.SiteStructure;
import jbuild.site.structure.SourceNames;

/** Lists a site's files and reads what its structure depends on. */
record SiteScan(
    Context context,
    ExtensionTable table,
    SiteSettings settings,
    Oracle<String, PageFields> fields,
    Oracle<String, Boolean> isDraft) {
  private static final Set<String> BUILD_FILES = Set.of("jbuild.toml", "Build.java", "build.ninja");

  /** What is no content beside a _config.yml: Jekyll's settings, templates, packages and output. */
  private static final List<String> OF_JEKYLL =
      List.of(
          "_config.yml",
          "Gemfile",
          "Gemfile.lock",
          "_layouts",
          "_includes",
          "_sass",
          "_data",
          "_plugins",
          "_site",
          "vendor",
          "node_modules");

  /**
   * Works out the structure.
   *
   * @throws BadRequest if there is no content folder, or two things have one address
   */
  SiteStructure structure() {
    boolean drafts = table.flag(context, "drafts");
    List<String> all = contentFiles();
    List<String> wanted =
        all.stream()
            .filter(
                file ->
                    !Addresses.lastOf(file).equals(SourceNames.SUMMARY)
                        && (drafts || !SourceNames.isInDrafts(file)))
            .toList();
    List<String> pageFiles = wanted.stream().filter(SourceNames::isPage).toList();
    Iterator<PageFields> answers =
        context.askAll(fields, pageFiles.stream().map(this::inContent).toList()).iterator();
    SortedMap<String, PageFields> pages = new TreeMap<>();
    pageFiles.forEach(file -> pages.put(file, answers.next()));
    SiteSources sources =
        new SiteSources(
            settings.content(),
            pages,
            wanted.stream()
                .filter(file -> !SourceNames.isPage(file) && (drafts || !isHtmlDraft(file)))
                .toList(),
            settings.staticFolder(),
            staticFiles(),
            all.contains(SourceNames.SUMMARY) ? summary() : null);
    return new SiteStructure(
        drafts ? sources : sources.withoutDrafts(),
        new SiteStructure.Options(
            settings.title(),
            !settings.url().isEmpty(),
            table.count(context, "paginate"),
            BuiltInTheme::publishedFiles,
            file -> OutputWriter.isTemplate(context, file),
            file -> pages.containsKey(file) || SourceNames.isInDrafts(file)));
  }

  private boolean isHtmlDraft(String file) {
    return (file.endsWith(".html") || file.endsWith(".htm"))
        && context.ask(isDraft, inContent(file));
  }

  private String inContent(String file) {
    return Addresses.join(settings.content(), file);
  }

  private List<SummaryFile.Item> summary() {
    return SummaryFile.read(context.read("./" + inContent(SourceNames.SUMMARY)));
  }

  private List<String> contentFiles() {
    List<String> others =
        new ArrayList<>(
            List.of(
                settings.output(),
                settings.staticFolder(),
                settings.templates(),
                settings.data(),
                "build-src"));
    if (context.exists("./" + inContent(OF_JEKYLL.get(0)))) {
      OF_JEKYLL.forEach(name -> others.add(inContent(name)));
    }
    List<String> files = filesIn(settings.content(), List.of("**"), others);
    if (files.isEmpty() && !context.exists(SiteSettings.pathIn(settings.content(), ""))) {
      throw table.wrong(
          "content",
          "the folder with the Markdown files, but there is no "
              + settings.content()
              + ". For those beside this file, write content = \".\"");
    }
    Path buildFile = table.project().resolve(table.place().file());
    return files.stream()
        .filter(
            file ->
                !BUILD_FILES.contains(Addresses.lastOf(file))
                    && !(file.endsWith(".toml")
                        && context.path("./" + inContent(file)).equals(buildFile)))
        .toList();
  }

  /** Hidden files count here, since hosts are set up by such as .htaccess and .well-known. */
  private List<String> staticFiles() {
    if (settings.staticFolder().equals(settings.content()) || settings.staticFolder().isEmpty()) {
      throw table.wrong("static", "a folder of its own");
    }
    return filesIn(
        settings.staticFolder(),
        List.of("**", "**/.*", "**/.*/**"),
        List.of(settings.output(), settings.content()));
  }

  /**
   * The files that some patterns match in a folder, less the other files and folders that lie
   * within it.
   */
  private List<String> filesIn(String folder, List<String> patterns, List<String> others) {
    Path top = context.path(SiteSettings.pathIn(folder, ""));
    List<String> entries = new ArrayList<>();
    patterns.forEach(pattern -> entries.add(SiteSettings.pathIn(escape(folder), pattern)));
    for (String other : others) {
      Path path = context.path(SiteSettings.pathIn(other, ""));
      if (path.startsWith(top) && !path.equals(top)) {
        entries.add("!" + "./" + escape(other));
      }
    }
    int start = top.toString().length() + 1;
    return context.glob(entries).stream()
        .map(path -> path.toString().substring(start).replace(File.separatorChar, '/'))
        .sorted()
        .toList();
  }

  private static String escape(String name) {
    return name.replaceAll("[\\\\*{},]", "\\\\$0");
  }
}
