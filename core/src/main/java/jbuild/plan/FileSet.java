package jbuild.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import jbuild.files.Glob;
import jbuild.files.Names;
import org.jspecify.annotations.Nullable;

/** A set of files: those that some globs match, or that a rule makes, less exclusions. */
public final class FileSet implements Input {
  private final @Nullable String maker;
  private final List<Glob> globs;
  private final List<Glob> exclusions;
  private final boolean dotfiles;
  private final boolean ignoredToo;
  private final @Nullable String reader;
  private final String id;

  /**
   * Describes a set.
   *
   * @param maker the rule whose outputs these are, if the set is given by a rule's name
   * @param reader the rule that reads the set, if that must be kept from seeing its own outputs
   */
  FileSet(
      @Nullable String maker,
      List<Glob> globs,
      List<Glob> exclusions,
      boolean dotfiles,
      @Nullable String reader) {
    this(maker, globs, exclusions, dotfiles, false, reader);
  }

  private FileSet(
      @Nullable String maker,
      List<Glob> globs,
      List<Glob> exclusions,
      boolean dotfiles,
      boolean ignoredToo,
      @Nullable String reader) {
    this.ignoredToo = ignoredToo;
    this.maker = maker;
    this.globs = globs;
    this.exclusions = exclusions;
    this.dotfiles = dotfiles;
    this.reader = reader;
    StringJoiner text = new StringJoiner("\0");
    text.add(maker == null ? "" : maker)
        .add(reader == null ? "" : reader)
        .add((dotfiles ? "." : "") + (ignoredToo ? "i" : ""));
    globs.forEach(glob -> text.add(glob.pattern()));
    exclusions.forEach(glob -> text.add("!" + glob));
    id = text.toString();
  }

  /** Recreates a file set from its {@link #id}. */
  public static FileSet parse(String id, Names names) {
    List<String> fields = List.of(id.split("\0", -1));
    List<Glob> globs = new ArrayList<>();
    List<Glob> exclusions = new ArrayList<>();
    for (String pattern : fields.subList(3, fields.size())) {
      boolean excludes = pattern.startsWith("!");
      (excludes ? exclusions : globs)
          .addAll(Glob.parse(pattern.substring(excludes ? 1 : 0), names));
    }
    return new FileSet(
        fields.get(0).isEmpty() ? null : fields.get(0),
        globs,
        exclusions,
        fields.get(2).contains("."),
        fields.get(2).contains("i"),
        fields.get(1).isEmpty() ? null : fields.get(1));
  }

  /** Returns a text from which {@link #parse} can recreate the set. It is part of stored keys. */
  public String id() {
    return id;
  }

  /** The rule whose outputs these are, or null if the set is given by patterns. */
  public @Nullable String maker() {
    return maker;
  }

  /** The rule whose outputs the set consists of, or null if it has patterns or exclusions. */
  public @Nullable String wholeRule() {
    return exclusions.isEmpty() ? maker : null;
  }

  @Nullable String reader() {
    return reader;
  }

  /** The folders in which its patterns begin. A set of a rule's outputs has none. */
  public List<String> bases() {
    return globs.stream().map(Glob::base).toList();
  }

  List<Glob> globs() {
    return globs;
  }

  boolean dotfiles() {
    return dotfiles;
  }

  /** Whether it has the files that git ignores, whatever the build file says. */
  boolean ignoredToo() {
    return ignoredToo;
  }

  /** Returns this set with the files that git ignores. */
  FileSet withIgnored() {
    return maker != null ? this : new FileSet(null, globs, exclusions, dotfiles, true, reader);
  }

  boolean excludes(String name) {
    return matchesAny(exclusions, name);
  }

  /** Whether its exclusions take out all that some patterns match. */
  boolean excludesAll(List<Glob> patterns) {
    return patterns.stream()
        .allMatch(
            glob -> exclusions.stream().anyMatch(exclusion -> exclusion.takesAllIn(glob.base())));
  }

  static boolean matchesAny(List<Glob> globs, String name) {
    for (Glob glob : globs) {
      if (glob.match(name, true) != null) {
        return true;
      }
    }
    return false;
  }

  /** Whether a walk that looks for a glob's files has any reason to go into a folder. */
  boolean mayHaveFilesIn(Glob glob, String folder) {
    if (!glob.mayMatchIn(folder, dotfiles)) {
      return false;
    }
    for (Glob exclusion : exclusions) {
      if (exclusion.takesAllIn(folder)) {
        return false;
      }
    }
    return true;
  }

  /** A file's path from where the first pattern that matches it begins. */
  String relative(List<Glob> patterns, String name) {
    for (Glob glob : patterns) {
      if (glob.match(name, dotfiles) != null) {
        return name.substring(Names.prefix(glob.base()).length());
      }
    }
    return Names.last(name);
  }

  /** As the user might have written it. */
  @Override
  public String toString() {
    return maker != null
        ? "the outputs of " + maker
        : String.join(", ", globs.stream().map(Glob::toString).toList());
  }
}
