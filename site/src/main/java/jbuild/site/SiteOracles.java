package jbuild.site;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import jbuild.api.Oracle;
import jbuild.api.Rules;
import jbuild.extension.ExtensionTable;
import jbuild.frontmatter.DataFile;
import jbuild.site.structure.Addresses;
import jbuild.site.structure.LinkIndex;
import jbuild.site.structure.Output;
import jbuild.site.structure.PageFields;
import jbuild.site.structure.PageFieldsReader;
import jbuild.site.structure.SiteStructure;

/**
 * The questions that a site's jobs ask. Each has as small an answer as will do, since a job reruns
 * when an answer changes. All that depends on the whole site goes through {@link #structure}, which
 * an edit of a page's body leaves alone. A question is a file from the build file's folder, a name,
 * or empty.
 */
final class SiteOracles {
  /** What every page shows alike. */
  record Frame(SiteSettings settings, String title, List<Output.Link> menu, boolean hasSidebar) {}

  final ExtensionTable table;
  final PageSources sources;
  final Oracle<String, SiteSettings> settings;
  final Oracle<String, SiteStructure> structure;
  final Oracle<String, Frame> frame;
  final Oracle<String, List<Output.Listed>> recent;
  final Oracle<String, String> summary;
  final Oracle<String, Map<String, Object>> frontMatter;
  final Oracle<String, Optional<LinkIndex.Target>> target;

  /** Asked FILE#FRAGMENT, with the fragment percent-encoded, it gives the id that is meant. */
  final Oracle<String, Optional<String>> anchor;

  final Oracle<String, Optional<SiteTemplate>> template;
  final Oracle<String, Object> data;

  SiteOracles(Rules rules, ExtensionTable table) {
    this.table = table;
    sources = new PageSources(table.project());
    settings =
        rules.cachedOracle(
            "the settings of the site", (context, none) -> SiteSettings.read(context, table));
    Oracle<String, PageFields> fields =
        rules.cachedOracle(
            "the title, date, tags or address of",
            (context, file) -> sources.read(context, file).fields().fields());
    Oracle<String, Boolean> isDraft =
        rules.cachedOracle(
            "whether this is a draft:",
            (context, file) ->
                OutputWriter.isTemplate(context, file)
                    && new PageFieldsReader(
                            file, sources.read(context, file).matter(), ignored -> {})
                        .isDraft());
    structure =
        rules.shared(
            "the structure of the site",
            (context, none) ->
                new SiteScan(context, table, context.ask(settings, ""), fields, isDraft)
                    .structure());
    frame =
        rules.cachedOracle(
            "the title or the menu of the site",
            (context, none) -> {
              SiteStructure site = context.ask(structure, "");
              return new Frame(
                  context.ask(settings, ""), site.title(), site.menu(), site.hasSidebar());
            });
    recent =
        rules.cachedOracle(
            "the newest posts", (context, none) -> context.ask(structure, "").recent());
    summary =
        rules.cachedOracle(
            "the summary of", (context, file) -> sources.read(context, file).summary());
    frontMatter =
        rules.cachedOracle(
            "the fields of", (context, file) -> sources.read(context, file).matter().fields());
    Oracle<String, SortedMap<String, LinkIndex.Target>> targets =
        rules.cachedOracle(
            "the addresses in part",
            (context, part) -> context.ask(structure, "").links().part(part));
    target =
        rules.cachedOracle(
            "the target of a link to",
            (context, key) ->
                Optional.ofNullable(context.ask(targets, LinkIndex.partOf(key)).get(key)));
    anchor =
        rules.cachedOracle(
            "the anchor",
            (context, question) -> {
              int hash = question.lastIndexOf('#');
              return Optional.ofNullable(
                  sources
                      .read(context, question.substring(0, hash))
                      .body()
                      .anchor(Addresses.decode(question.substring(hash + 1))));
            });
    template =
        rules.shared(
            "the template",
            (context, name) ->
                SiteTemplate.read(context, context.ask(settings, "").templates(), name));
    data =
        rules.cachedOracle(
            "the data in", (context, file) -> DataFile.read(file, context.read("./" + file)));
  }
}
