package jbuild.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import jbuild.api.Context;
import jbuild.api.Job;
import jbuild.errors.Failure;
import jbuild.errors.IoErrors;
import jbuild.errors.Place;
import jbuild.frontmatter.Fields;
import jbuild.site.structure.Addresses;
import jbuild.site.structure.Output;
import org.jspecify.annotations.Nullable;

/** Does the job for one output of a site. */
record OutputWriter(SiteOracles oracles) {
  private static final Pattern TEMPLATE_ENDING =
      Pattern.compile("(?is).*\\.(html?|xml|txt|json|s?css|sass|js)");
  private static final Pattern LAYOUT_NAME = Pattern.compile("(?U)[\\w-]+(/[\\w-]+)*(\\.html)?");

  void write(Job job, Output output) throws IOException {
    Findings findings = new Findings();
    if (output instanceof Output.WebPage page) {
      String html = page(job, page, findings);
      findings.report(job, oracles.table);
      job.write(job.out(), html);
      return;
    } else if (output instanceof Output.Copy copy) {
      if (copy.fromContent() && isTemplate(job, copy.source())) {
        findings.add(
            copy.source()
                + ":1: this has front matter but is no Markdown, so it is copied as it is.");
      }
      job.copy("./" + copy.source(), job.out());
    } else if (output instanceof Output.ThemeFile file) {
      themeFile(job, file.name());
    } else if (output instanceof Output.Redirect redirect) {
      job.write(job.out(), redirect(job, redirect.target()));
    } else if (output instanceof Output.Navigation navigation) {
      navigation.warnings().forEach(findings::add);
      addForeignTemplates(job, findings);
      job.write(job.out(), JsonFiles.navigation(navigation.items()));
    } else if (output instanceof Output.SearchIndex index) {
      job.write(job.out(), "{\"parts\":" + index.parts() + "}\n");
    } else if (output instanceof Output.SearchPart part) {
      job.write(job.out(), JsonFiles.searchPart(part.pages(), read(job, part.pages())));
    } else if (output instanceof Output.Feed feed) {
      job.write(job.out(), XmlFiles.feed(job, oracles, feed, read(job, feed.pages())));
    } else {
      job.write(
          job.out(),
          XmlFiles.sitemap(job.ask(oracles.settings, "").url(), (Output.Sitemap) output));
    }
    findings.report(job, oracles.table);
  }

  /**
   * Whether a file that is no Markdown begins with front matter, as a template of Jekyll's does.
   */
  static boolean isTemplate(Context context, String file) {
    if (!TEMPLATE_ENDING.matcher(file).matches()) {
      return false;
    }
    Path path = context.path("./" + file);
    context.need(path);
    try (InputStream in = new FileInputStream(path.toFile())) {
      return new String(in.readNBytes(8), UTF_8).matches("(?s)\uFEFF?---\\s.*");
    } catch (IOException e) {
      throw new Failure(IoErrors.of(e));
    }
  }

  private List<PageSource> read(Job job, List<Output.Listed> pages) {
    job.need(pages.stream().map(page -> job.path("./" + page.source())).toList());
    return pages.stream().map(page -> oracles.sources.read(job, page.source())).toList();
  }

  private String page(Job job, Output.WebPage page, Findings findings) {
    SiteOracles.Frame frame = job.ask(oracles.frame, "");
    PageSource source =
        page.self().source().isEmpty() ? null : oracles.sources.read(job, page.self().source());
    if (source != null) {
      findings.addAllOf(source);
    }
    return template(job, page, source)
        .fill(new PageValues(job, oracles, frame, page, source, findings));
  }

  /**
   * The template that the front matter names, if the user has one of that name, and else the usual
   * one.
   */
  private SiteTemplate template(Job job, Output.WebPage page, @Nullable PageSource source) {
    for (String key : source == null ? List.<String>of() : List.of("layout", "template")) {
      if (Fields.get(requireNonNull(source).matter().fields(), key) instanceof String name
          && LAYOUT_NAME.matcher(name).matches()
          && !BuiltInTheme.FILES.contains(SiteTemplate.withEnding(name))) {
        Optional<SiteTemplate> own = job.ask(oracles.template, SiteTemplate.withEnding(name));
        if (own.isPresent()) {
          return own.get();
        }
      }
    }
    String usual =
        page.self().address().equals(Addresses.NOT_FOUND)
            ? "404.html"
            : page.lists() == null ? "page.html" : "list.html";
    return job.ask(oracles.template, usual).orElseThrow();
  }

  private String redirect(Job job, Output.Link target) {
    SiteSettings settings = job.ask(oracles.settings, "");
    String own =
        job.path(SiteSettings.pathIn(settings.output(), ""))
            .relativize(job.out())
            .toString()
            .replace(File.separatorChar, '/');
    String href = Addresses.between(own, target.address());
    Map<String, String> values =
        Map.of(
            "title",
            target.title(),
            "href",
            href,
            "canonical",
            settings.url().isEmpty() ? href : settings.url() + Addresses.url(target.address()));
    return job.ask(oracles.template, "redirect.html").orElseThrow().fill(values::get);
  }

  private void themeFile(Job job, String name) throws IOException {
    String own =
        BuiltInTheme.FILES.contains(name)
            ? SiteSettings.pathIn(job.ask(oracles.settings, "").templates(), name)
            : null;
    if (own != null && job.exists(own)) {
      job.copy(own, job.out());
    } else {
      job.write(job.out(), BuiltInTheme.bytes(name));
    }
  }

  private void addForeignTemplates(Job job, Findings findings) {
    String folder = job.ask(oracles.settings, "").templates();
    for (String name : BuiltInTheme.FILES) {
      String text = name.endsWith(".html") ? SiteTemplate.usersText(job, folder, name) : null;
      if (text != null && SiteTemplate.isForeign(text)) {
        findings.add(
            Place.at(Addresses.join(folder, name), text, text.indexOf("{%"))
                + ": this is another generator's template and no Mustache, so the built-in one is used.");
      }
    }
  }
}
