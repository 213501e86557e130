package jbuild.buildjava.bytecode;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.ThreadLocalRandom;
import jbuild.files.Names;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * A hash of all that an action can do: the code that it can reach, the values that it captured, the
 * static state that it reads, and the jars.
 *
 * @param doubt why the hash is a random one, if something could not be compared
 */
public record CodeFingerprint(long hash, @Nullable String doubt) {
  /** An object of jbuild's that a build may hold, and that stands for just a name. */
  public interface Handle {
    /** What tells it from others. */
    String identity();
  }

  /** An oracle. Its code is no part of its users' fingerprints, but that of its answers is. */
  public interface Answers extends Handle {
    /** The code that answers. */
    Object answerer();

    /** Whether an answer may be any object, and not just one that can be stored. */
    boolean isShared();
  }

  /** Takes an action's fingerprint. The build's declarations must be complete. */
  public static CodeFingerprint of(Object action, UserClasses program, Names names) {
    return of(action, false, program, names);
  }

  /** Takes the fingerprint of the code that answers an oracle's questions. */
  public static CodeFingerprint ofAnswerer(Object answerer, UserClasses program, Names names) {
    return of(answerer, true, program, names);
  }

  private static CodeFingerprint of(
      Object action, boolean answers, UserClasses program, Names names) {
    try {
      Hash hash = new Hash().add(program.jars());
      CodeWalk survey = new CodeWalk(program, names, hash, false);
      survey.run(action);
      if (answers) {
        survey.hidden.addQuestions(action);
        survey.finish();
      }
      return new CodeFingerprint(hash.value(), null);
    } catch (Opaque e) {
      return doubtful(requireNonNull(e.getMessage()));
    } catch (StackOverflowError e) {
      return doubtful("it uses values that are nested too deeply to be compared");
    }
  }

  /** Whether a set or a map has no order of its own. Some have another one in each process. */
  public static boolean isUnordered(Object container) {
    return container
        .getClass()
        .getName()
        .matches(
            "java\\.util\\.((concurrent\\.Concurrent)?Hash(Map|Set)|Immutable.*\\$(Set|Map)\\w+)");
  }

  private static CodeFingerprint doubtful(String why) {
    return new CodeFingerprint(
        ThreadLocalRandom.current().nextLong(),
        "jbuild cannot tell whether its code changed: " + why);
  }

  /** Something that cannot be compared from one run to the next. */
  static final class Opaque extends RuntimeException {
    Opaque(String why) {
      super(why, null, false, false);
    }
  }
}
