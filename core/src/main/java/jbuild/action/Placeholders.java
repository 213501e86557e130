package jbuild.action;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import jbuild.errors.BadRequest;
import jbuild.files.Names;
import jbuild.text.Template;
import jbuild.variables.Variables;

/**
 * Gives the values of placeholders such as <code>{{in}}</code> and <code>{{out}}</code> for one
 * job.
 */
public final class Placeholders {
  /** The selectors that pick a part of a path, as in <code>{{in.stem}}</code>. */
  public static final Set<String> PARTS = Set.of("dir", "name", "stem");

  private final JobInfo job;
  private final List<String> inputs;
  private final Variables variables;
  private final UnaryOperator<String> written;

  /** Creates placeholders whose paths count from the build file's folder, as that file's own do. */
  public Placeholders(JobInfo job, List<String> inputs, Variables variables) {
    this(
        job,
        inputs,
        variables,
        name -> new Names(variables.root()).from(job.buildFolder().name(), name));
  }

  private Placeholders(
      JobInfo job, List<String> inputs, Variables variables, UnaryOperator<String> written) {
    this.job = job;
    this.inputs = inputs;
    this.variables = variables;
    this.written = written;
  }

  /**
   * Returns placeholders whose paths suit a command that runs in a folder. A path that could be
   * taken for an option gets {@code ./} in front.
   */
  public Placeholders forCommandIn(String folder, Names names) {
    return new Placeholders(
        job,
        inputs,
        variables,
        name -> {
          String path = names.from(folder, name);
          return path.startsWith("-") ? "./" + path : path;
        });
  }

  /** The job's inputs. */
  public List<String> inputs() {
    return inputs;
  }

  /**
   * The placeholder's value.
   *
   * @throws BadRequest if it picks a file or a match that this job does not have
   */
  public List<String> value(Template.Placeholder placeholder) {
    if (placeholder.isMatch()) {
      return List.of(pick(placeholder, job.matches(), placeholder.name(), "wildcard match"));
    }
    if (!placeholder.isPath()) {
      return variables.value(Variables.nameIn(job.buildFolder(), placeholder.name()));
    }
    return ResponseFile.isMeantBy(placeholder)
        ? List.of(written.apply(ResponseFile.nameFor(job, placeholder)))
        : paths(placeholder, placeholder.selectors());
  }

  /** Returns the response files that some commands name, which must exist while those run. */
  List<ResponseFile> responseFiles(List<Template> commands) {
    List<ResponseFile> files = new ArrayList<>();
    for (Template command : commands) {
      for (Template.Placeholder placeholder : command.placeholders()) {
        if (ResponseFile.isMeantBy(placeholder)) {
          files.add(
              new ResponseFile(
                  ResponseFile.nameFor(job, placeholder),
                  paths(
                      placeholder,
                      placeholder.selectors().subList(0, placeholder.selectors().size() - 1))));
        }
      }
    }
    return files;
  }

  private List<String> paths(Template.Placeholder placeholder, List<String> selectors) {
    boolean in = placeholder.name().equals("in");
    List<String> paths = in ? inputs : job.outputs();
    boolean whole = true;
    for (String selector : selectors) {
      if (Template.isNumber(selector)) {
        paths = List.of(pick(placeholder, paths, selector, in ? "input" : "output"));
      } else {
        paths = paths.stream().map(path -> part(Names.bare(path), selector)).toList();
        whole &= selector.equals("dir");
      }
    }
    return whole ? paths.stream().map(written).toList() : paths;
  }

  private String pick(
      Template.Placeholder placeholder, List<String> items, String number, String what) {
    int index = Integer.parseInt(number) - 1;
    if (index < 0 || index >= items.size()) {
      throw job.rulePlace()
          .error(
              "%s uses %s, but %s has no %s number %s: it has %d."
                  .formatted(
                      job.ruleTitle(), placeholder, job.target(), what, number, items.size()));
    }
    return items.get(index);
  }

  private static String part(String path, String part) {
    if (part.equals("dir")) {
      return Names.folderOf(path);
    }
    String name = Names.last(path);
    int dot = name.lastIndexOf('.');
    return part.equals("stem") && dot > 0 ? name.substring(0, dot) : name;
  }

  /** The template as one text. */
  public String text(Template template) {
    return template.join(this::value);
  }

  /** The template as one path from the project's folder. */
  public String path(Template template) {
    return new PathExpander(variables, job.buildFolder(), this::value).path(template);
  }

  /** The template as patterns. A variable may hold wildcards, but a file's name is plain text. */
  public List<String> patterns(Template template) {
    return new PathExpander(variables, job.buildFolder(), this::value).inputs(template);
  }
}
