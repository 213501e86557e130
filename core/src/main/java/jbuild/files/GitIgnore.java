package jbuild.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import jbuild.environment.Environment;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.ignore.IgnoreNode;
import org.eclipse.jgit.lib.Config;
import org.jspecify.annotations.Nullable;

/**
 * The files that git ignores: by the .gitignore files in and above the project, the repository's
 * info/exclude, and the user's own ignore file. It reads each when it is first needed, and does not
 * notice a later change. It does not read git's index, so a tracked file can be ignored too.
 */
public final class GitIgnore implements IgnoredFiles {
  /** The patterns of one file, which count from a folder, and the rules that they override. */
  private record Rules(Path folder, IgnoreNode patterns, @Nullable Rules outer) {}

  private final Names names;
  private final Consumer<String> aboutToRead;

  /** By a folder of the project, the rules for its entries; empty if the folder is ignored. */
  private final Map<String, Optional<Rules>> byFolder = new HashMap<>();

  /**
   * The ignored files of a project.
   *
   * @param aboutToRead is told the name of each file that decides this, be it there or not
   */
  public GitIgnore(Names names, Consumer<String> aboutToRead) {
    this.names = names;
    this.aboutToRead = aboutToRead;
  }

  @Override
  public synchronized boolean has(String name, boolean folder) {
    String parent = Names.parent(name);
    if (parent == null || Names.isOutside(name)) {
      return false;
    }
    return rulesIn(parent).map(rules -> ignores(rules, names.path(name), folder)).orElse(true);
  }

  private Optional<Rules> rulesIn(String folder) {
    if (!byFolder.containsKey(folder)) {
      Path path = names.path(folder);
      Optional<Rules> known =
          folder.equals(".")
              ? Optional.of(rulesOfProject())
              : rulesIn(Names.folderOf(folder))
                  .filter(outer -> !ignores(outer, path, true))
                  .map(outer -> enter(path, outer));
      byFolder.put(folder, known);
    }
    return requireNonNull(byFolder.get(folder));
  }

  /**
   * A repository in which the whole project is ignored, such as one of dotfiles, does not count.
   */
  private Rules rulesOfProject() {
    Path root = names.root();
    Path top =
        Stream.iterate(root, Objects::nonNull, Path::getParent)
            .filter(GitIgnore::isRepository)
            .findFirst()
            .orElse(root);
    Rules rules = rulesOfRepository(top);
    for (Path folder = top; !folder.equals(root); ) {
      folder = folder.resolve(folder.relativize(root).getName(0));
      if (ignores(rules, folder, true)) {
        return rulesOfRepository(root);
      }
      rules = enter(folder, rules);
    }
    return rules;
  }

  private static boolean isRepository(Path folder) {
    return Files.exists(folder.resolve(".git"));
  }

  /** The rules in a folder. A repository within another, such as a submodule, begins afresh. */
  private Rules enter(Path folder, Rules outer) {
    return isRepository(folder)
        ? rulesOfRepository(folder)
        : add(folder, folder.resolve(".gitignore"), outer);
  }

  private Rules rulesOfRepository(Path top) {
    Path git = gitFolder(top);
    Rules rules = new Rules(top, new IgnoreNode(), null);
    Path users = usersFile(top, git);
    rules = users == null ? rules : add(top, users, rules);
    return add(top, top.resolve(".gitignore"), add(top, git.resolve("info/exclude"), rules));
  }

  /** In a worktree or a submodule, .git is a file that says where the real folder is. */
  private Path gitFolder(Path top) {
    Path git = top.resolve(".git");
    if (!Files.isRegularFile(git)) {
      return git;
    }
    Path own = top.resolve(text(git).replaceFirst("^gitdir:", "").strip());
    return own.resolve(text(own.resolve("commondir")).strip()).normalize();
  }

  /** The file that core.excludesFile names, or else git's default for it. */
  private @Nullable Path usersFile(Path top, Path git) {
    String home = Environment.get(HomeFolder.VARIABLE);
    String xdg = Environment.get("XDG_CONFIG_HOME");
    Path settings =
        xdg != null && !xdg.isEmpty()
            ? Path.of(xdg, "git")
            : home == null ? null : Path.of(home, ".config", "git");
    for (Path file :
        Arrays.asList(
            git.resolve("config"),
            home == null ? null : Path.of(home, ".gitconfig"),
            settings == null ? null : settings.resolve("config"))) {
      String named = file == null ? null : excludesFileIn(file);
      if (named != null) {
        return named.isEmpty() ? null : top.resolve(HomeFolder.expand(named));
      }
    }
    return settings == null ? null : settings.resolve("ignore");
  }

  private @Nullable String excludesFileIn(Path file) {
    String text = text(file);
    if (!text.toLowerCase(Locale.ROOT).contains("excludesfile")) {
      return null;
    }
    try {
      Config config = new Config();
      config.fromText(text);
      return config.getString("core", null, "excludesFile");
    } catch (ConfigInvalidException e) {
      throw new BadRequest(
          names.of(file) + " is not a valid configuration of git: " + e.getMessage());
    }
  }

  private Rules add(Path folder, Path file, Rules outer) {
    String text = text(file);
    if (text.isEmpty()) {
      return outer;
    }
    IgnoreNode patterns = new IgnoreNode();
    try {
      patterns.parse(new ByteArrayInputStream(bytewise(text).getBytes(UTF_8)));
    } catch (IOException e) {
      throw new AssertionError("an array can always be read", e);
    }
    return new Rules(folder, patterns, outer);
  }

  /** As in git, a byte order mark is skipped, and a file that cannot be read has no patterns. */
  private String text(Path file) {
    aboutToRead.accept(names.of(file));
    try {
      return Files.isRegularFile(file)
          ? new String(Files.readAllBytes(file), UTF_8).replaceFirst("^\uFEFF", "")
          : "";
    } catch (IOException e) {
      return "";
    }
  }

  private static boolean ignores(Rules nearest, Path path, boolean folder) {
    for (Rules rules = nearest; rules != null; rules = rules.outer) {
      Boolean ignored =
          rules.patterns.checkIgnored(
              bytewise(rules.folder.relativize(path).toString().replace(File.separatorChar, '/')),
              folder);
      if (ignored != null) {
        return ignored;
      }
    }
    return false;
  }

  /**
   * In git, ? and [a-z] match one byte, and in JGit one character. So each byte that is not ASCII
   * becomes a character of its own, from a range that has no other meaning.
   */
  private static String bytewise(String text) {
    StringBuilder bytes = new StringBuilder(text.length());
    for (byte one : text.getBytes(UTF_8)) {
      bytes.append((char) (one >= 0 ? one : 0xE100 + one));
    }
    return bytes.toString();
  }
}
