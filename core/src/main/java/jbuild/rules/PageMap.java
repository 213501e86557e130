package jbuild.rules;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import jbuild.files.Glob;
import jbuild.files.Names;
import org.jspecify.annotations.Nullable;

/** Where the rules that make web pages put them. It follows from their patterns alone. */
public final class PageMap {
  private final Shapes shapes;
  private final List<Shape> makers;

  PageMap(Shapes shapes) {
    this.shapes = shapes;
    this.makers =
        shapes.all().stream()
            .filter(shape -> shape.rule().action() != null && shape.rule().action().makesPages())
            .sorted(Comparator.comparingLong(shape -> -shape.rule().policy().priority()))
            .toList();
  }

  /** The page that would be made of a source, if any. */
  public @Nullable String of(String source) {
    for (Shape shape : makers) {
      for (Input input : shape.from()) {
        Glob.Match match = match(input, source);
        if (match != null) {
          return shape.outputs(match).get(0);
        }
      }
    }
    return null;
  }

  private Glob.@Nullable Match match(Input input, String source) {
    if (!(input instanceof Selection selection)) {
      return input.equals(new Input.Named(source)) ? Glob.Match.NONE : null;
    }
    return selection.excludes(source)
        ? null
        : shapes.patternsOf(selection).stream()
            .map(glob -> glob.match(source, selection.dotfiles()))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }

  /** The folder in which a rule's first output pattern begins. */
  public static String folderOf(Shape shape) {
    return shape.to().get(0).glob().base();
  }

  /** The folder in which the pattern begins that gave a job its source. */
  public static String topOf(Job job) {
    for (Input input : job.shape().from()) {
      if (input instanceof Selection selection) {
        for (Glob glob : selection.globs()) {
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

  /** The top of the site that a folder lies in: the outermost around it in which a rule begins. */
  public String siteOf(String folder) {
    String site = folder;
    for (Shape shape : makers) {
      String other = folderOf(shape);
      site = site.startsWith(other + "/") ? other : site;
    }
    return site;
  }
}
