package jbuild.plan;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.model.RuleSetting;
import org.jspecify.annotations.Nullable;

/**
 * Maps sources to the web pages that rules make of them, so that links can be rewritten. It goes by
 * the rules' patterns alone, and needs no job to have run.
 */
public final class MarkdownPageMap {
  private final RuleResolver resolver;
  private final List<ResolvedRule> makers;

  MarkdownPageMap(RuleResolver resolver) {
    this.resolver = resolver;
    this.makers =
        resolver.all().stream()
            .filter(
                resolvedRule ->
                    resolvedRule.rule().action() != null
                        && resolvedRule.rule().action().makesPages())
            .sorted(
                Comparator.comparingLong(
                    resolvedRule -> -resolvedRule.rule().get(RuleSetting.PRIORITY)))
            .toList();
  }

  /** The page that would be made of a source, if any. */
  public @Nullable String of(String source) {
    for (ResolvedRule resolvedRule : makers) {
      for (Input input : resolvedRule.from()) {
        Glob.Match match = match(input, source);
        if (match != null) {
          return resolvedRule.outputs(match).get(0);
        }
      }
    }
    return null;
  }

  private Glob.@Nullable Match match(Input input, String source) {
    if (!(input instanceof FileSet fileSet)) {
      return input.equals(new Input.Named(source)) ? Glob.Match.NONE : null;
    }
    return fileSet.excludes(source)
        ? null
        : resolver.patternsOf(fileSet).stream()
            .map(glob -> glob.match(source, fileSet.dotfiles()))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }

  /** The folder in which a rule's first output pattern begins. */
  public static String folderOf(ResolvedRule resolvedRule) {
    return resolvedRule.to().get(0).glob().base();
  }

  /** The folder in which the pattern begins that gave a job its source. */
  public static String sourceFolderOf(Job job) {
    for (Input input : job.resolvedRule().from()) {
      if (input instanceof FileSet fileSet) {
        for (Glob glob : fileSet.globs()) {
          if (job.source() == null || glob.match(job.source(), true) != null) {
            return glob.base();
          }
        }
      } else if (input instanceof Input.Named file) {
        return Names.folderOf(file.name());
      }
    }
    return ".";
  }

  /**
   * Returns the top of the site that a folder lies in: the outermost folder around it in which the
   * output pattern of a rule for pages begins.
   */
  public String siteOf(String folder) {
    String site = folder;
    for (ResolvedRule resolvedRule : makers) {
      String other = folderOf(resolvedRule);
      site =
          site.startsWith(other + "/") && !other.equals(resolvedRule.rule().folder().name())
              ? other
              : site;
    }
    return site;
  }
}
