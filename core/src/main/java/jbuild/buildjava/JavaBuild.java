package jbuild.buildjava;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import jbuild.api.BuildFile;
import jbuild.buildjava.bytecode.UserClasses;
import jbuild.errors.Abandoned;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.files.BuildFolder;
import jbuild.files.Names;
import jbuild.rulebuilder.DefinitionBuilder;
import jbuild.variables.Variables;

/** Reads a build that is written in Java, by running its {@code define} method. */
public final class JavaBuild {
  /** The build file's name. */
  public static final String FILE = "Build.java";

  /** The pattern for the further sources that are compiled with it. */
  public static final String HELPERS = "build-src/**/*.java";

  /** The pattern for the jars that it may use. */
  public static final String JARS = "build-src/lib/*.jar";

  /**
   * The project that a Java build declares its rules in.
   *
   * @param definition has what jbuild.toml declared, and takes the Java build's declarations
   * @param variables the values of the variables that are declared so far
   * @param read gives the text of a file, and notes that the declarations depend on it
   */
  public record Scope(
      Names names, DefinitionBuilder definition, Variables variables, UnaryOperator<String> read) {}

  private JavaBuild() {}

  /**
   * Runs the build class of a compiled program: the one that has the name of its file.
   *
   * @param sources the names of the program's files, the build file first
   * @throws BadRequest if that fails
   */
  public static void read(UserClasses program, List<String> sources, Scope scope) {
    String file = sources.get(0);
    UserCode code =
        new UserCode(program, scope.names(), scope.definition().folder(), file, sources);
    String className = Names.last(file).replaceFirst("\\.java$", "");
    declare(code, scope, () -> instantiate(program, className, new Place(file, 0, 0)));
  }

  /**
   * Runs a build that an embedding program has passed in as an object.
   *
   * @throws BadRequest if that fails
   */
  public static void read(UserClasses program, BuildFile build, Scope scope) {
    declare(
        new UserCode(program, scope.names(), BuildFolder.TOP, nameOf(build), List.of()),
        scope,
        () -> build);
  }

  /**
   * Runs the declarations of an extension, for its table at a place in jbuild.toml.
   *
   * @param version stands for all of its code, in the fingerprints of its actions and oracles
   * @throws BadRequest if that fails
   */
  public static void readExtension(BuildFile build, long version, Place place, Scope scope) {
    UserClasses none = UserClasses.none(JavaBuild.class.getClassLoader());
    declare(
        new UserCode(none, scope.names(), scope.definition().folder(), place, version),
        scope,
        () -> build);
  }

  /** The name that stands for an embedded build's file in the origins of its outputs. */
  public static String nameOf(BuildFile build) {
    return build.getClass().getNestHost().getName();
  }

  private static BuildFile instantiate(UserClasses program, String name, Place file)
      throws ReflectiveOperationException {
    for (String candidate : program.named(name)) {
      Class<?> type = Class.forName(candidate, false, program.loader());
      if (BuildFile.class.isAssignableFrom(type)) {
        try {
          Constructor<?> constructor = type.getDeclaredConstructor();
          constructor.setAccessible(true);
          return (BuildFile) constructor.newInstance();
        } catch (NoSuchMethodException | InstantiationException e) {
          throw file.error(
              "class "
                  + name
                  + " must not be abstract, and needs a constructor without parameters.");
        } catch (InvocationTargetException e) {
          throw ApiError.unchecked(requireNonNull(e.getCause()));
        }
      }
    }
    throw file.error(
        "there is no \"public class " + name + " implements jbuild.api.BuildFile\" in it.");
  }

  private static void declare(UserCode code, Scope scope, Callable<BuildFile> build) {
    JavaRules declarations = new JavaRules(code, scope);
    try {
      code.call(
          null,
          () -> {
            build.call().define(declarations);
            declarations.finish();
            return true;
          });
    } catch (BadRequest | Abandoned e) {
      throw e;
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw code.placeOf(e).error(code.describe(e));
    }
  }
}
