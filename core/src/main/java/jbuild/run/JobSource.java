package jbuild.run;

import java.util.List;
import jbuild.errors.BadRequest;
import jbuild.graph.Computation;
import jbuild.graph.Continuation;
import jbuild.graph.Key;

/**
 * The jobs of one reading of the build files: those of rules, or the edges of a Ninja file. It
 * decides what each job depends on, and hands one that must run to a {@link JobRunner}. For the
 * engine's thread.
 */
public interface JobSource {
  /** The computation of a job that the build files no longer have. */
  Computation GONE = reason -> new Continuation.Done(0);

  /** The computation of a job's key, or of a further kind of key that these jobs depend on. */
  Computation computation(Key key);

  /**
   * The keys that are done when some targets are built.
   *
   * @param words the targets as the user typed them; none for the default ones
   * @param start the name of the folder that the user is in
   * @param everyRule whether the default is every rule, whatever the build files say
   * @throws BadRequest if a target is unknown
   */
  List<Key> targets(List<String> words, String start, boolean everyRule);

  /** The jobs that make the build files, and must be done before any other is looked at. */
  List<Key> generators();

  /**
   * How the jobs compile their sources. For rules that is known only after a dry run of them all.
   */
  List<CompileCommand> compileCommands();

  /** Takes note that something under a name may have changed, which a running job may have read. */
  default void changed(String name) {}

  /** Is told that a round is over, and that no job is running. */
  default void roundEnded() {}
}
