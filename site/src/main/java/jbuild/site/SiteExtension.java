package jbuild.site;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jbuild.api.Context;
import jbuild.api.Rules;
import jbuild.extension.Extension;
import jbuild.extension.ExtensionTable;
import jbuild.jvm.PackagedResources;
import jbuild.site.structure.Output;

/** Declares the rule "site", and the task that copies its theme out. */
public final class SiteExtension implements Extension {

  /**
   * What decides the site's bytes, beside its sources. After an upgrade that changes any of it,
   * every job runs again.
   */
  private static final List<String> DECISIVE_FILES =
      List.of(
          "jbuild/site/",
          "jbuild/frontmatter/",
          "jbuild/mustache/",
          "org/commonmark/",
          "org/fife/",
          "META-INF/resources/webjars/");

  @Override
  public String table() {
    return "site";
  }

  @Override
  public Map<String, Object> keys() {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("title", "");
    keys.put("url", "");
    keys.put("content", "content");
    keys.put("output", "public");
    keys.put("static", "static");
    keys.put("templates", "templates");
    keys.put("data", "data");
    keys.put("paginate", 10L);
    keys.put("drafts", false);
    keys.put("strict", false);
    return keys;
  }

  @Override
  public long version() {
    return PackagedResources.fingerprint(SiteExtension.class, DECISIVE_FILES);
  }

  @Override
  public void define(Rules rules, ExtensionTable table) {
    SiteOracles oracles = new SiteOracles(rules, table);
    OutputWriter writer = new OutputWriter(oracles);
    // A page is made sooner than it is fetched from a cache.
    rules
        .rule("site")
        .help("The site")
        .to(SiteSettings.outputPattern(table))
        .cache(false)
        .jobs(context -> jobs(context, oracles), writer::write);
    rules
        .task("site-theme")
        .help("Copy the theme's files into the templates folder, to be changed there")
        .run(job -> BuiltInTheme.copyOut(job, job.ask(oracles.settings, "").templates()));
  }

  private static Map<String, Output> jobs(Context context, SiteOracles oracles) {
    String folder = SiteSettings.pathIn(context.ask(oracles.settings, "").output(), "");
    Map<String, Output> jobs = new LinkedHashMap<>();
    context
        .ask(oracles.structure, "")
        .outputs()
        .forEach((address, output) -> jobs.put(folder + address, output));
    return jobs;
  }
}
