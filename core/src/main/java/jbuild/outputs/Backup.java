package jbuild.outputs;

import java.nio.file.Path;
import jbuild.ownership.Provenance;
import org.jspecify.annotations.Nullable;

/**
 * A copy of a file that jbuild cannot prove to be reproducible, made before that is overwritten or
 * removed.
 *
 * @param identity the file's identity when it was copied
 * @param doubt the file's provenance if a job may have made it, and null if it is the user's
 */
record Backup(String name, Path copy, long identity, @Nullable Provenance doubt) {
  /** Returns a clause for messages, which says why the file needed a copy. */
  String reason() {
    return reason(doubt);
  }

  static String reason(@Nullable Provenance doubt) {
    if (doubt == null) {
      return "jbuild had not made like that";
    }
    String lost = "may not be possible to make again, since " + doubt.source();
    return switch (doubt.kind()) {
      case UNVERIFIED -> "no job is known to have written";
      case SOURCE_CHANGED, SOURCE_EDITED -> lost + " changed while it was made";
      case SOURCE_GONE -> lost + " was removed or emptied while it was made";
      case ONLY_COPY ->
          doubt.source().isEmpty()
              ? "a command did not create, but moved there"
              : "cannot be made again, since its command removed " + doubt.source();
      case UNKNOWN, REPRODUCIBLE -> "either a job or you may have written";
    };
  }
}
