package jbuild.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.environment.Environment;
import jbuild.environment.HomeFolder;
import jbuild.errors.BadRequest;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.lib.Config;
import org.jspecify.annotations.Nullable;

/**
 * The files that git ignores: by the .gitignore files in and above the project, the repository's
 * info/exclude, and the user's own ignore file. It reads each when it is first needed, and does not
 * notice a later change. It does not read git's index, so a tracked file can be ignored too.
 */
public final class GitIgnore implements IgnoredFiles {
  /**
   * The patterns of one file, which count from a folder, and the rules that they override.
   *
   * @param anyCase whether the repository has core.ignoreCase
   */
  private record Rules(
      Path folder, List<IgnorePattern> patterns, boolean anyCase, @Nullable Rules outer) {}

  /** The environment variables that say where git's configuration is. */
  public static final List<String> ENVIRONMENT =
      List.of(HomeFolder.VARIABLE, "XDG_CONFIG_HOME", "GIT_CONFIG_GLOBAL");

  /** The words without which a configuration has nothing to say about what is ignored. */
  private static final Pattern SETTINGS =
      Pattern.compile("(?i)excludesfile|ignorecase|\\[include]");

  private static final String BYTE_ORDER_MARK = bytewise("\uFEFF");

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
            .filter(this::isRepository)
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

  private boolean isRepository(Path folder) {
    aboutToRead.accept(names.of(folder.resolve(".git")));
    return Files.exists(folder.resolve(".git"));
  }

  /** The rules in a folder. A repository within another, such as a submodule, begins afresh. */
  private Rules enter(Path folder, Rules outer) {
    return isRepository(folder) ? rulesOfRepository(folder) : addOwnFile(folder, outer);
  }

  /** Git does not follow a .gitignore that is a link. */
  private Rules addOwnFile(Path folder, Rules outer) {
    Path file = folder.resolve(".gitignore");
    Rules rules = add(folder, file, outer);
    return Files.isSymbolicLink(file) ? outer : rules;
  }

  private Rules rulesOfRepository(Path top) {
    Path git = gitFolder(top);
    String home = Environment.get(HomeFolder.VARIABLE);
    String xdg = Environment.get("XDG_CONFIG_HOME");
    Path settings =
        xdg != null && !xdg.isEmpty()
            ? Path.of(xdg, "git")
            : home == null ? null : Path.of(home, ".config", "git");
    Path users = settings == null ? null : settings.resolve("ignore");
    boolean anyCase = false;
    for (Path file : configurations(git, home, settings)) {
      String text = text(file);
      if (!SETTINGS.matcher(text).find()) {
        continue;
      }
      try {
        Config config = configuration(file, text);
        anyCase = config.getBoolean("core", "ignoreCase", anyCase);
        String named = config.getString("core", null, "excludesFile");
        if (named != null) {
          users = named.isEmpty() ? null : top.resolve(HomeFolder.expand(named));
        }
      } catch (ConfigInvalidException | IllegalArgumentException e) {
        throw new BadRequest(
            names.of(file) + " is not a valid configuration of git: " + e.getMessage());
      }
    }
    Rules rules = new Rules(top, List.of(), anyCase, null);
    rules = users == null ? rules : add(top, users, rules);
    return addOwnFile(top, add(top, git.resolve("info/exclude"), rules));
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

  /** The user's and the repository's configuration files, of which a later one overrides. */
  private static List<Path> configurations(
      Path git, @Nullable String home, @Nullable Path settings) {
    List<Path> files = new ArrayList<>();
    String global = Environment.get("GIT_CONFIG_GLOBAL");
    if (global == null) {
      Stream.ofNullable(settings).forEach(folder -> files.add(folder.resolve("config")));
      Stream.ofNullable(home).forEach(folder -> files.add(Path.of(folder, ".gitconfig")));
    } else if (!global.isEmpty() && !global.equals("/dev/null")) {
      files.add(Path.of(global).toAbsolutePath());
    }
    files.add(git.resolve("config"));
    return files;
  }

  private Config configuration(Path file, String text) throws ConfigInvalidException {
    Config config =
        new Config() {
          @Override
          protected byte[] readIncludedConfig(String path) {
            return text(file.resolveSibling(HomeFolder.expand(path))).getBytes(UTF_8);
          }
        };
    config.fromText(text);
    return config;
  }

  private Rules add(Path folder, Path file, Rules outer) {
    List<IgnorePattern> patterns = new ArrayList<>();
    for (String line : bytes(file).split("\n", -1)) {
      Stream.ofNullable(IgnorePattern.parse(line, outer.anyCase)).forEach(patterns::add);
    }
    return patterns.isEmpty() ? outer : new Rules(folder, patterns, outer.anyCase, outer);
  }

  private String text(Path file) {
    return new String(bytes(file).getBytes(ISO_8859_1), UTF_8);
  }

  /**
   * A file's bytes, each as one character. As in git, a byte order mark is skipped, and a file that
   * cannot be read is empty.
   */
  private String bytes(Path file) {
    aboutToRead.accept(names.of(file));
    try {
      String all = Files.isRegularFile(file) ? Files.readString(file, ISO_8859_1) : "";
      return all.substring(all.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length() : 0);
    } catch (IOException e) {
      return "";
    }
  }

  private static boolean ignores(Rules nearest, Path path, boolean folder) {
    for (Rules rules = nearest; rules != null; rules = rules.outer) {
      List<String> parts = new ArrayList<>();
      rules.folder.relativize(path).forEach(part -> parts.add(bytewise(part.toString())));
      for (int i = rules.patterns.size() - 1; i >= 0; i--) {
        if (rules.patterns.get(i).matches(parts, folder)) {
          return !rules.patterns.get(i).negated();
        }
      }
    }
    return false;
  }

  private static String bytewise(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }
}
