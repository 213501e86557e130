package jbuild.steps.markdown;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;
import jbuild.action.Action;
import jbuild.action.JobContext;
import jbuild.action.OracleDefinition;
import jbuild.action.Placeholders;
import jbuild.errors.Failure;
import jbuild.files.Names;
import jbuild.text.Hash;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * The markdown step, which makes a web page of a Markdown file, or of a template alone.
 *
 * @param template null for the built-in one
 */
public record MarkdownStep(@Nullable Template template, SortedMap<String, List<Template>> lists)
    implements Action {
  /** Goes up whenever the same files would give another page, as after an upgrade of a library. */
  static final long VERSION = 2;

  @Override
  public long fingerprint() {
    Hash hash =
        new Hash()
            .add("markdown")
            .add(VERSION)
            .add(template == null ? PageTemplate.BUILT_IN : template.source());
    lists.forEach(
        (name, patterns) -> hash.add(name).add(patterns.stream().map(Template::source).toList()));
    return hash.value();
  }

  @Override
  public List<Template> templates() {
    return Stream.concat(Stream.ofNullable(template), lists.values().stream().flatMap(List::stream))
        .toList();
  }

  @Override
  public List<String> inputs(Placeholders placeholders, Names names) {
    return template == null ? List.of() : List.of(names.of(placeholders.path(template)));
  }

  @Override
  public boolean findsInputs() {
    return true;
  }

  @Override
  public boolean isAtomic() {
    return true;
  }

  @Override
  public boolean makesPages() {
    return true;
  }

  @Override
  public Map<String, OracleDefinition> oracles() {
    return lists.isEmpty() ? Map.of() : PageLists.ORACLES;
  }

  @Override
  public void run(JobContext jobContext) throws IOException {
    List<JobContext.Source> sources = jobContext.sources();
    if (sources.size() > 1 || jobContext.job().outputs().stream().anyMatch(Names::isFolder)) {
      throw new Failure(
          "the markdown step makes one page of one file. Put the same wildcards into from and to, as in content/**/*.md and public/**/*.html.");
    }
    List<String> own = inputs(jobContext.placeholders(), jobContext.names());
    PageTemplate layout = new PageTemplate(jobContext, own.isEmpty() ? null : own.get(0));
    for (String output : jobContext.job().outputs()) {
      try {
        String html =
            layout.fill(
                new PageValues(
                    jobContext, sources.isEmpty() ? null : sources.get(0), output, lists));
        jobContext.write(output, html.getBytes(UTF_8));
      } catch (StackOverflowError e) {
        throw new Failure("the page is nested too deeply.");
      }
    }
  }
}
