package jbuild.steps.javac;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.action.Action;
import jbuild.action.JobContext;
import jbuild.action.OracleDefinition;
import jbuild.action.Placeholders;
import jbuild.errors.Failure;
import jbuild.files.Names;
import jbuild.jvm.JavaSource;
import jbuild.text.Hash;
import jbuild.text.Template;

/** Compiles Java sources into a folder or a jar. Its other inputs go along as resources. */
public record JavacStep(List<Template> classpath, List<Template> options) implements Action {
  /** Goes up whenever the same files would give another result. */
  static final long VERSION = 1;

  /**
   * Finds a source's package. It may also match in a comment, which only makes the job depend on
   * more.
   */
  private static final Pattern PACKAGE =
      Pattern.compile("\\bpackage\\s++([\\p{L}\\p{N}_$.\\s]++);");

  private static final Pattern TAKEN =
      Pattern.compile("(-d|-cp|-classpath|--class-path|-sourcepath|--source-path|-encoding)(=.*)?");

  @Override
  public long fingerprint() {
    return new Hash()
        .add("javac")
        .add(VERSION)
        .add(Runtime.version().toString())
        .add(classpath.stream().map(Template::source).toList())
        .add(options.stream().map(Template::source).toList())
        .value();
  }

  @Override
  public List<Template> templates() {
    return Stream.concat(classpath.stream(), options.stream()).toList();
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
  public Map<String, OracleDefinition> oracles() {
    return classpath.isEmpty() ? Map.of() : ClassPath.ORACLES;
  }

  @Override
  public void run(JobContext jobContext) throws IOException {
    List<JavaSource> sources = new ArrayList<>();
    SortedMap<String, byte[]> files = new TreeMap<>();
    for (JobContext.Source source : jobContext.sources()) {
      if (source.name().endsWith(".java")) {
        sources.add(new JavaSource(source.name(), jobContext.text(source.name())));
      } else if (files.put(
              source.relative(), Files.readAllBytes(jobContext.names().path(source.name())))
          != null) {
        throw new Failure("two of its inputs would be the resource " + source.relative() + ".");
      }
    }
    if (!sources.isEmpty()) {
      compile(jobContext, sources, files)
          .forEach(
              (name, made) -> files.merge(name, made, (given, same) -> merge(name, given, made)));
    }
    for (String output : jobContext.job().outputs()) {
      if (Names.isFolder(output)) {
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
          jobContext.write(output + file.getKey(), file.getValue());
        }
      } else if (output.endsWith(".jar")) {
        jobContext.write(output, JarWriter.of(files));
      } else {
        throw new Failure(
            "the javac step makes a folder or a jar, so " + output + " must end in / or in .jar.");
      }
    }
  }

  /**
   * Merges a resource with the file of that name which the compiler left. A processor that writes a
   * list of services afresh must not lose the resource's lines.
   */
  private static byte[] merge(String name, byte[] resource, byte[] made) {
    if (!name.startsWith("META-INF/services/")) {
      return made;
    }
    String text = new String(made, UTF_8);
    Set<String> kept = text.lines().map(JavacStep::provider).collect(Collectors.toSet());
    String lost =
        new String(resource, UTF_8)
            .lines()
            .filter(line -> !provider(line).isEmpty() && !kept.contains(provider(line)))
            .map(line -> line + "\n")
            .collect(Collectors.joining());
    return lost.isEmpty() ? made : (lost + text).getBytes(UTF_8);
  }

  private static String provider(String line) {
    return line.replaceFirst("#.*", "").strip();
  }

  private SortedMap<String, byte[]> compile(
      JobContext jobContext, List<JavaSource> sources, Map<String, byte[]> resources)
      throws IOException {
    Placeholders values = jobContext.placeholders();
    List<String> words =
        options.stream().flatMap(option -> option.expand(values::value).stream()).toList();
    for (String word : words) {
      if (TAKEN.matcher(word).matches()) {
        throw new Failure(
            "the option " + word + " is the step's own. Say it with from, to and classpath.");
      }
    }
    SortedSet<String> packages = new TreeSet<>(Set.of(""));
    for (JavaSource source : sources) {
      PACKAGE
          .matcher(source.text())
          .results()
          .forEach(found -> packages.add(found.group(1).replaceAll("\\s", "").replace('.', '/')));
    }
    if (Compilation.isModular(sources)) {
      packages.add(ClassPathEntry.MODULE);
    }
    List<String> entries =
        classpath.stream().flatMap(entry -> values.patterns(entry).stream()).toList();
    ClassPath path = new ClassPath(jobContext, entries, packages);
    if (path.hasProcessors() || words.contains("-processor")) {
      path.needWhole();
    }
    boolean runsCode =
        path.hasProcessors()
            || words.stream().anyMatch(word -> word.matches("--?processor.*|-Xplugin.*"));
    return Compilation.run(
        sources, runsCode ? resources : Map.of(), path, words, jobContext.output());
  }
}
