package jbuild.buildjava;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import jbuild.environment.HomeFolder;
import jbuild.files.BuildFolder;
import jbuild.files.Glob;
import jbuild.files.Names;
import org.jspecify.annotations.Nullable;

/** Reads the API's loosely typed arguments: texts, paths, and lists or arrays of those. */
final class ApiArguments {
  private ApiArguments() {}

  static List<Object> flatten(Object... arguments) {
    List<Object> flat = new ArrayList<>();
    for (Object argument : arguments) {
      if (argument == null) {
        throw new ApiError("an argument is null");
      } else if (argument instanceof Collection<?> items) {
        flat.addAll(flatten(items.toArray()));
      } else if (argument instanceof Object[] items) {
        flat.addAll(flatten(items));
      } else {
        flat.add(argument instanceof File file ? file.toPath() : argument);
      }
    }
    return flat;
  }

  /** Returns the name of a path argument. Only a text, and not a Path, may begin with {@code ~}. */
  static String name(Object path, Names names, BuildFolder folder) {
    if (path instanceof CharSequence text) {
      return names.of(folder.path(HomeFolder.expand(text.toString())));
    }
    if (path instanceof Path || path instanceof File) {
      Path given = path instanceof File file ? file.toPath() : (Path) path;
      return names.of(folder.isTop() ? given : Path.of(folder.name()).resolve(given));
    }
    throw new ApiError("a path must be a String or a Path, but this is " + describe(path));
  }

  /** Entries as in {@code needs}: a text as a pattern, and a path as just that file. */
  static List<String> entries(Object[] arguments, Names names, BuildFolder folder) {
    return flatten(arguments).stream()
        .map(
            one ->
                one instanceof CharSequence text
                    ? folder.entry(HomeFolder.expandPattern(text.toString(), Glob::escape))
                    : Glob.forName(name(one, names, folder)))
        .toList();
  }

  /** The words of a command. */
  static List<String> words(Object... arguments) {
    List<String> words = new ArrayList<>();
    for (Object one : flatten(arguments)) {
      if (!(one instanceof CharSequence
          || one instanceof Path
          || one instanceof Number
          || one instanceof Character
          || one instanceof Boolean)) {
        throw new ApiError(
            "a command takes texts, paths, numbers and lists, but this is " + describe(one));
      }
      words.add(one.toString());
    }
    return words;
  }

  private static String describe(@Nullable Object value) {
    return value == null ? "null" : "a " + value.getClass().getName();
  }
}
