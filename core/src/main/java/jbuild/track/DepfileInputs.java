package jbuild.track;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import jbuild.depfile.Depfile;
import jbuild.errors.BadRequest;
import jbuild.errors.Failure;
import jbuild.errors.Truncation;
import jbuild.files.Disk;
import jbuild.files.FileState;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.graph.Key;
import jbuild.jvm.HeapLimits;
import jbuild.keys.Keys;
import jbuild.plan.Job;
import jbuild.plan.ResolvedRule;
import jbuild.text.Decoder;

/**
 * The files that a job's depfile lists, as names in the project. An entry that leads to no file
 * gets a warning.
 */
final class DepfileInputs {
  private final Disk disk;
  private final String depfile;
  private final String folder;
  private final Map<String, String> namesOfEntries = new HashMap<>();
  private final Depfile parsed;

  /** The files, in order. */
  final List<String> files = new ArrayList<>();

  /** The states of the files, as they were when the depfile was read. */
  final Map<String, FileState> states = new HashMap<>();

  /** Those of the files whose entries begin with the project's own path. */
  final Set<String> fromProjectPath = new HashSet<>();

  private final List<String> missing = new ArrayList<>();
  private final List<String> unplacedModules = new ArrayList<>();

  /**
   * Reads a depfile whose entries are relative to a folder.
   *
   * @throws Failure if it is missing, or is no depfile
   */
  DepfileInputs(Disk disk, String depfile, String folder) {
    this.disk = disk;
    this.depfile = depfile;
    this.folder = folder;
    Path file = disk.names().path(depfile);
    if (!Files.exists(file)) {
      throw new Failure("it did not write its depfile, " + depfile);
    }
    try {
      String text = Decoder.read(file, depfile, HeapLimits.TEXT);
      // Nearly always each entry is a file as it stands, and then one look at each is enough.
      Depfile plain = Depfile.parse(text, depfile, entry -> true);
      parsed =
          plain.inputs().stream().allMatch(this::exists)
              ? plain
              : Depfile.parse(text, depfile, this::exists);
    } catch (BadRequest e) {
      throw new Failure(requireNonNull(e.getMessage()));
    }
    parsed.inputs().forEach(this::add);
    for (String module : parsed.modules()) {
      if (exists(compiledInterface(module))) {
        add(compiledInterface(module));
      } else {
        unplacedModules.add(module);
      }
    }
  }

  private String nameOf(String entry) {
    return namesOfEntries.computeIfAbsent(
        entry, same -> disk.resolve(entry.startsWith("/") ? entry : Names.prefix(folder) + entry));
  }

  private boolean exists(String entry) {
    return states.computeIfAbsent(nameOf(entry), disk::look).stamp().kind() != Stamp.Kind.ABSENT;
  }

  private void add(String entry) {
    String name = nameOf(entry);
    files.add(name);
    if (name.startsWith("/") && entry.startsWith(disk.names().root() + "/")) {
      fromProjectPath.add(name);
    }
    if (!exists(entry)) {
      missing.add(name);
    }
  }

  /** Where GCC keeps a module or a header unit, unless it is given a module mapper. */
  private static String compiledInterface(String module) {
    String path =
        module.contains("/")
            ? module
                .replaceFirst("^\\./", ",/")
                .replaceAll("(?<=^|/)\\.\\.(?=/)", ",,")
                .replaceFirst("^/", "")
            : module.replace(':', '-');
    return "gcm.cache/" + path + ".gcm";
  }

  /** The keys of the environment variables that it lists. */
  List<Key> environment() {
    return parsed.environment().stream().map(Keys::environment).toList();
  }

  /**
   * The warnings for the entries that a job's dependencies do not cover.
   *
   * @param declared the inputs that its rule names
   * @param isGenerated says whether some job makes a file
   */
  List<String> warnings(Job job, Set<String> declared, Predicate<String> isGenerated) {
    List<String> warnings = new ArrayList<>();
    List<String> unknown = missing.stream().filter(isGenerated.negate()).toList();
    if (!unknown.isEmpty()) {
      warnings.add(
          "%s lists what does not exist: %s. If its tool has misspelt a name, changes to that file are missed; add it to the inputs of %s."
              .formatted(depfile, String.join(", ", Truncation.abridged(unknown)), job.rule()));
    }
    // A Ninja file gets its modules from a dyndep file.
    if (!unplacedModules.isEmpty()
        && job.resolvedRule().kind() != ResolvedRule.Kind.LISTED
        && declared.stream().noneMatch(name -> name.endsWith(".gcm"))) {
      warnings.add(
          "%s lists the module %s, which is not in gcm.cache/. Add its compiled interface to the needs of %s."
              .formatted(depfile, unplacedModules.get(0), job.rule()));
    }
    return warnings;
  }
}
