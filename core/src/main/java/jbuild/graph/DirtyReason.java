package jbuild.graph;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Why a key is computed again.
 *
 * @param cause the dependency that changed, if that is the reason
 */
public record DirtyReason(String text, @Nullable Key cause) {
  /** The key has no run record. */
  public static final DirtyReason NEW = because("it has not run before");

  /** The computation's signature differs from the one in the run record. */
  public static final DirtyReason REDEFINED = because("its rule changed");

  // Written out: the generated methods are slow in a cold JVM.
  @Override
  public boolean equals(Object other) {
    return other instanceof DirtyReason reason
        && text.equals(reason.text)
        && Objects.equals(cause, reason.cause);
  }

  @Override
  public int hashCode() {
    return Objects.hash(text, cause);
  }

  /** A reason that concerns the key itself, and not one of its dependencies. */
  public static DirtyReason because(String text) {
    return new DirtyReason(text, null);
  }

  static DirtyReason changed(Key cause) {
    return new DirtyReason("changed", cause);
  }

  static @Nullable DirtyReason of(RunRecord.Status status) {
    return switch (status) {
      case SOUND -> null;
      case UNFINISHED -> because("its last run did not succeed");
      case DISTURBED -> because("an input changed while it last ran");
      case DISCARDED -> because("a rebuild was asked for");
    };
  }
}
