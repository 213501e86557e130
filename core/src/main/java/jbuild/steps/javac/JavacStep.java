package jbuild.steps.javac;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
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
    JobMemory last = JobMemory.of(firstOutput(jobContext));
    Map<String, SourceFile> sources = new LinkedHashMap<>();
    SortedMap<String, byte[]> files = new TreeMap<>();
    for (JobContext.Source source : jobContext.sources()) {
      if (source.name().endsWith(".java")) {
        sources.put(source.name(), last.source(source.name(), jobContext.text(source.name())));
      } else if (files.put(
              source.relative(), Files.readAllBytes(jobContext.names().path(source.name())))
          != null) {
        throw new Failure("two of its inputs would be the resource " + source.relative() + ".");
      }
    }
    JobMemory next = sources.isEmpty() ? last : compile(jobContext, sources, files, last);
    JarWriter jar = next.jar();
    for (String output : jobContext.job().outputs()) {
      if (Names.isFolder(output)) {
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
          jobContext.write(output + file.getKey(), file.getValue());
        }
      } else if (output.endsWith(".jar")) {
        jar = jar.with(files);
        jobContext.write(output, jar.toJar());
      } else {
        throw new Failure(
            "the javac step makes a folder or a jar, so " + output + " must end in / or in .jar.");
      }
    }
    // A job is cancelled when a library changes under it, and may then have read either version.
    if (!Thread.currentThread().isInterrupted()) {
      JobMemory.keep(firstOutput(jobContext), new JobMemory(next.setup(), next.module(), jar));
    }
  }

  private static Path firstOutput(JobContext jobContext) {
    return jobContext.names().path(jobContext.job().target());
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

  /** Adds what the compiler makes to {@code files}, which holds the resources. */
  private JobMemory compile(
      JobContext jobContext,
      Map<String, SourceFile> sources,
      Map<String, byte[]> files,
      JobMemory last)
      throws IOException {
    List<String> words = optionWords(jobContext.placeholders());
    ClassPath path = classPath(jobContext, sources.values());
    if (path.hasProcessors() || words.contains("-processor")) {
      path.needWhole();
    }
    boolean runsCode =
        path.hasProcessors()
            || words.stream().anyMatch(word -> word.matches("--?processor.*|-Xplugin.*"));
    Compilation compilation = new Compilation(path.roots(), words);
    OutputStream messages = jobContext.output();
    List<Object> signatures = path.signatures();
    if (runsCode || signatures == null || !CompiledModule.allows(words)) {
      List<JavaSource> all = SourceFile.forCompiler(sources.values());
      addAll(
          compilation.run(all, runsCode ? files : Map.of(), Map.of(), messages, task -> {}), files);
      return new JobMemory(List.of(), null, last.jar());
    }
    List<Object> setup = List.of(words, signatures);
    CompiledModule module = last.module();
    if (module != null && last.setup().equals(setup)) {
      module = module.recompile(compilation, path.libraries(), sources, messages);
    } else {
      JobMemory.forget(firstOutput(jobContext));
      module = CompiledModule.compile(compilation, sources, messages);
    }
    messages.write(module.compiled().messages().getBytes(UTF_8));
    addAll(module.compiled().classes(), files);
    return new JobMemory(setup, module, last.jar());
  }

  private static void addAll(Map<String, byte[]> compiled, Map<String, byte[]> files) {
    compiled.forEach(
        (name, made) -> files.merge(name, made, (given, same) -> merge(name, given, made)));
  }

  private List<String> optionWords(Placeholders values) {
    List<String> words =
        options.stream().flatMap(option -> option.expand(values::value).stream()).toList();
    for (String word : words) {
      if (TAKEN.matcher(word).matches()) {
        throw new Failure(
            "the option " + word + " is the step's own. Say it with from, to and classpath.");
      }
    }
    return words;
  }

  private ClassPath classPath(JobContext jobContext, Collection<SourceFile> sources) {
    SortedSet<String> packages = new TreeSet<>(Set.of(""));
    sources.forEach(source -> packages.addAll(source.packages()));
    if (Compilation.isModular(SourceFile.forCompiler(sources))) {
      packages.add(ClassPathEntry.MODULE);
    }
    Placeholders values = jobContext.placeholders();
    List<String> entries =
        classpath.stream().flatMap(entry -> values.patterns(entry).stream()).toList();
    return new ClassPath(jobContext, entries, packages);
  }
}
