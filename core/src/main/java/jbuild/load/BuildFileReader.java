package jbuild.load;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import jbuild.action.PathExpander;
import jbuild.api.BuildFile;
import jbuild.buildjava.JavaBuild;
import jbuild.buildjava.bytecode.UserClasses;
import jbuild.buildjava.bytecode.VariableReads;
import jbuild.errors.BadRequest;
import jbuild.errors.IoErrors;
import jbuild.errors.Place;
import jbuild.errors.Spelling;
import jbuild.execjob.ExecCommand;
import jbuild.extension.ExtensionTable;
import jbuild.files.BuildFolder;
import jbuild.files.Glob;
import jbuild.files.IgnoredFiles;
import jbuild.files.IgnoredFilesByFolder;
import jbuild.files.Names;
import jbuild.jvm.HeapLimits;
import jbuild.model.BuildDefinition;
import jbuild.model.DefaultTargets;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.ninja.NinjaRules;
import jbuild.ninja.syntax.Manifest;
import jbuild.plan.RuleResolver;
import jbuild.rulebuilder.DefinitionBuilder;
import jbuild.text.Decoder;
import jbuild.text.Hash;
import jbuild.toml.TomlReader;
import jbuild.variables.Variable;
import jbuild.variables.Variables;
import org.jspecify.annotations.Nullable;

/** Reads a project's build files, once. */
final class BuildFileReader {
  private final ProjectLocation location;
  private final Names names;
  private final Map<String, String> overrides;
  private final BuildFileInputs buildFileInputs;
  private final boolean mayWrite;
  private final DefinitionBuilder top = new DefinitionBuilder();
  private final Variables variables;
  private final IncludedFolders included;

  /** Whether an included build file is empty, as it is for a moment while it is being saved. */
  private boolean hasBlankIncludedFile;

  private final List<UserClasses> programs = new ArrayList<>();
  private final List<Manifest> manifests = new ArrayList<>();

  BuildFileReader(
      ProjectLocation location,
      BuildFiles.Arguments arguments,
      BuildFileInputs buildFileInputs,
      boolean mayWrite) {
    this.location = location;
    this.names = location.names();
    this.overrides = arguments.variables();
    this.buildFileInputs = buildFileInputs;
    this.mayWrite = mayWrite;
    this.included = new IncludedFolders(buildFileInputs);
    this.variables =
        new Variables(
            top.variables(),
            overrides,
            arguments.args(),
            names.root(),
            location.variableCommands());
  }

  BuildFiles read() {
    Set<String> prunable = new HashSet<>(location.buildFiles());
    List<String> present = location.buildFiles().stream().filter(this::isPresent).toList();

    ExecCommand command =
        location.command().isEmpty()
            ? null
            : ExecCommand.declare(location.command(), names.root(), top);
    try {
      for (String file : present) {
        int before = top.size();
        read(file, top);
        if (top.size() == before) {
          prunable.remove(file);
        }
      }
      if (top.size() == 0 && present.isEmpty()) {
        throw new BadRequest(
            "there is no " + String.join(" and no ", location.buildFiles()) + " any more.");
      }
      BuildDefinition definition = finish(top, present);
      if (!definition.defaults().containsKey(location.home())) {
        throw new BadRequest(
            "the project in %s no longer includes %s. Start jbuild again to build that alone."
                .formatted(names.root(), location.home()));
      }
      if (hasBlankIncludedFile) {
        prunable.clear();
      }
      checkOverrides(definition);
      addNeedsOfPatterns(definition);
      IgnoredFiles ignored =
          new IgnoredFilesByFolder(definition.gitignore(), names, buildFileInputs::add);
      return new BuildFiles(definition, variables, prunable, ignored, programs, manifests, command);
    } catch (RuntimeException e) {
      programs.forEach(BuildFiles::close);
      throw e;
    }
  }

  /**
   * Reads the folders that a folder's build files include, and then checks what those files
   * declare.
   */
  private BuildDefinition finish(DefinitionBuilder builder, List<String> files) {
    if (builder.size() == 0) {
      throw new Place(files.get(0), 0, 0)
          .error(
              isNinja(files.get(0))
                  ? "there is no build statement in it."
                  : "there is no rule and no task in it.");
    }
    List<String> folders = new ArrayList<>();
    for (DefinitionBuilder.Include entry : builder.includes()) {
      folders.add(
          included.visit(
              entry,
              builder.folder(),
              (name, itsFiles) -> {
                DefinitionBuilder inner = builder.forIncluded(name, entry);
                variables.include(inner.folder());
                itsFiles.forEach(file -> read(file, inner));
                hasBlankIncludedFile |=
                    itsFiles.stream()
                        .anyMatch(file -> buildFileInputs.add(file).stamp().size() == 0);
                finish(inner, itsFiles);
              }));
    }
    return builder.build(folders);
  }

  private static boolean isNinja(String file) {
    return file.endsWith(".ninja");
  }

  private boolean isPresent(String file) {
    return location.embedded() != null || buildFileInputs.add(file).stamp().present();
  }

  private void read(String file, DefinitionBuilder builder) {
    BuildFile embedded = builder == top ? location.embedded() : null;
    if (embedded == null && isNinja(file)) {
      Manifest saved =
          Manifest.restore(
              file, names, builder.folder(), buildFileInputs.snapshot(), buildFileInputs::valueOf);
      Manifest manifest =
          saved == null ? Manifest.read(file, names, builder.folder(), this::text) : saved;
      manifests.add(manifest);
      NinjaRules.declare(manifest, builder);
    } else if (embedded == null && !file.endsWith(".java")) {
      for (ExtensionTable table :
          TomlReader.read(
              text(file, HeapLimits.TOML), file, builder, names.root(), buildFileInputs.toml())) {
        JavaBuild.readExtension(
            rules -> table.extension().define(rules, table),
            table.extension().version(),
            table.place(),
            new JavaBuild.Scope(names, builder, variables, this::text));
      }
    } else {
      readJava(file, embedded, builder);
    }
  }

  private void readJava(String file, @Nullable BuildFile embedded, DefinitionBuilder builder) {
    BuildFolder folder = builder.folder();
    builder.checkVariables();
    JavaBuild.Scope scope = new JavaBuild.Scope(names, builder, variables, this::text);
    if (embedded != null) {
      UserClasses program = UserClasses.around(embedded.getClass(), buildFileInputs.disk());
      programs.add(program);
      JavaBuild.read(program, embedded, scope);
      return;
    }
    List<String> files = new ArrayList<>(List.of(file));
    files.addAll(buildFileInputs.add(Glob.parse(folder.pattern(JavaBuild.HELPERS), names).get(0)));
    Map<Path, Long> jars = new TreeMap<>();
    for (String jar :
        buildFileInputs.add(Glob.parse(folder.pattern(JavaBuild.JARS), names).get(0))) {
      jars.put(names.path(jar), buildFileInputs.add(jar).value());
    }
    Map<String, String> sources = new LinkedHashMap<>();
    files.forEach(source -> sources.put(source, text(source, HeapLimits.SOURCE)));
    UserClasses program;
    try {
      String suffix = folder.isTop() ? "" : "." + Long.toHexString(Hash.of(folder.name()));
      Path cache = location.stateFolder().resolve(Names.last(file) + suffix + ".classes");
      program = UserClasses.compile(sources, jars, cache, mayWrite);
    } catch (IOException e) {
      throw new Place(file, 0, 0).error("cannot compile it: " + IoErrors.of(e) + ".");
    }
    programs.add(program);
    JavaBuild.read(program, files, scope);
  }

  private String text(String file) {
    return text(file, HeapLimits.TEXT);
  }

  private String text(String file, HeapLimits limit) {
    buildFileInputs.add(file);
    return Decoder.read(names.path(file), file, limit);
  }

  private void checkOverrides(BuildDefinition definition) {
    Set<String> known = new HashSet<>();
    definition
        .variables()
        .keySet()
        .forEach(name -> known.add(variables.folderOf(name).unqualify(name)));
    for (String name : overrides.keySet()) {
      for (UserClasses program : known.contains(name) ? List.<UserClasses>of() : programs) {
        VariableReads reads = VariableReads.of(program);
        known.addAll(reads.any() ? overrides.keySet() : reads.names());
      }
      if (!known.contains(name)) {
        throw new BadRequest(
            "%s=%s sets a variable that nothing declares or reads.%s"
                .formatted(name, overrides.get(name), Spelling.suggest(name, known)));
      }
    }
  }

  /**
   * Adds the files that the commands of some variables need to the build files' inputs. A variable
   * in a from or a to decides which jobs there are, so a change there needs a new plan.
   */
  private void addNeedsOfPatterns(BuildDefinition definition) {
    Deque<String> todo = new ArrayDeque<>();
    for (DefaultTargets defaults : definition.defaults().values()) {
      todo.addAll(
          Variables.namesIn(
              Objects.requireNonNullElse(defaults.given(), List.of()), defaults.folder()));
    }
    for (Rule rule : definition.rules().values()) {
      todo.addAll(Variables.namesIn(rule.get(RuleSetting.FROM), rule.folder()));
      todo.addAll(Variables.namesIn(rule.get(RuleSetting.TO), rule.folder()));
      todo.addAll(rule.origin().variables().keySet());
    }

    Set<String> seen = new HashSet<>();
    for (String name = todo.poll(); name != null; name = todo.poll()) {
      Variable variable = seen.add(name) ? variables.source(name) : null;
      if (variable != null) {
        todo.addAll(Variables.namesIn(variable.templates(), variables.folderOf(name)));
      }
      if (variable instanceof Variable.FromCommand asked) {
        RuleResolver.Entry.of(
                asked.needs(), new PathExpander(variables, variables.folderOf(name))::inputs)
            .forEach(this::addInput);
      }
    }
  }

  private void addInput(RuleResolver.Entry need) {
    for (Glob glob : Glob.parseAt(need.text(), need.place(), names)) {
      String literal = glob.literal();
      if (literal == null || buildFileInputs.add(literal).stamp().isFolder()) {
        buildFileInputs.add(literal == null ? glob : glob.contents());
      }
    }
  }
}
