package jbuild.buildjava.bytecode;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import jbuild.files.Names;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * A hash of all that decides what a Java action does: the code that it can reach, the values that
 * it captured, the static state that it reads, and the jars. After an edit to the Java build, only
 * the jobs whose fingerprint has changed need to run again.
 *
 * @param doubt null normally; if something could not be compared, the hash is random and this says
 *     why
 */
public record CodeFingerprint(long hash, @Nullable String doubt) {
  private static final Pattern UNORDERED =
      Pattern.compile(
          "java\\.util\\.((concurrent\\.Concurrent)?Hash(Map|Set)|Immutable.*\\$(Set|Map)\\w+)");

  /** An object of jbuild's that an action may hold. Only its identity is hashed, not its fields. */
  public interface Handle {
    /** A text that tells this object from others, and is the same in every process. */
    String identity();

    /**
     * The kind of object, as stored fingerprints have it. It looks like a class's name, but must
     * stay the same when the class is renamed, or every job that holds such an object would rerun.
     */
    String storedKind();
  }

  /**
   * The handle of an oracle. The oracle's own code is not part of its users' fingerprints, but the
   * code of the objects that it may return is.
   */
  public interface Answers extends Handle {
    /** The user's function that answers the oracle's questions. */
    Object answerer();

    /** Whether an answer may be any object, and not just one that can be stored. */
    boolean isShared();
  }

  /** Computes an action's fingerprint. The build's declarations must be complete. */
  public static CodeFingerprint of(Object action, UserClasses program, Names names) {
    return of(action, false, program, names);
  }

  /** Computes the fingerprint of the code that answers an oracle's questions. */
  public static CodeFingerprint ofAnswerer(Object answerer, UserClasses program, Names names) {
    return of(answerer, true, program, names);
  }

  private static CodeFingerprint of(
      Object action, boolean answers, UserClasses program, Names names) {
    try {
      Hash hash = new Hash().add(program.jars());
      CodeWalk walk = new CodeWalk(program, names, hash, false);
      walk.run(action);
      if (answers) {
        walk.hidden.addQuestions(action);
        walk.finish();
      }
      return new CodeFingerprint(hash.value(), null);
    } catch (Opaque e) {
      return doubtful(requireNonNull(e.getMessage()));
    } catch (StackOverflowError e) {
      return doubtful("it uses values that are nested too deeply to be compared");
    }
  }

  /**
   * Whether a set or a map has no defined order, so that it must be sorted before it is hashed.
   * Some iterate in another order in each process.
   */
  public static boolean isUnordered(Object container) {
    return UNORDERED.matcher(container.getClass().getName()).matches();
  }

  private static CodeFingerprint doubtful(String why) {
    return new CodeFingerprint(
        ThreadLocalRandom.current().nextLong(),
        "jbuild cannot tell whether its code changed: " + why);
  }

  /** Thrown when the walk meets something that cannot be compared from one process to the next. */
  static final class Opaque extends RuntimeException {
    Opaque(String why) {
      super(why, null, false, false);
    }
  }
}
