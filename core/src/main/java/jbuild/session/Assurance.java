package jbuild.session;

import java.nio.file.Path;
import jbuild.exec.Environment;
import jbuild.rules.CommandAnswers;
import jbuild.store.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Word that a call has nothing to do, provided that some things hold.
 *
 * @param place the project, and where in it the user is
 * @param manner how the call wants to be told, in the caller's own terms
 */
public record Assurance(
    Path folder, @Nullable String file, String place, String manner, Proviso proviso) {
  /** For a request in a project. */
  public static Assurance of(Site site, Request request, String manner, Proviso proviso) {
    return new Assurance(request.folder(), request.file(), placeOf(site), manner, proviso);
  }

  private static String placeOf(Site site) {
    return site.names().root() + "\0" + site.start() + "\0" + String.join("\0", site.buildFiles());
  }

  /** Its bytes. */
  public byte[] bytes() {
    Bytes.Out out =
        new Bytes.Out()
            .text(folder.toString())
            .text(file == null ? "" : file)
            .text(place)
            .text(manner);
    proviso.write(out);
    return out.toArray();
  }

  static Assurance read(byte[] bytes) {
    Bytes.In in = new Bytes.In(bytes);
    Path folder = Path.of(in.text());
    String file = in.text();
    return new Assurance(
        folder, file.isEmpty() ? null : file, in.text(), in.text(), Proviso.read(in));
  }

  /** Whether the call still leads to the same project, and the proviso holds. */
  boolean holds(CommandAnswers commands) throws InterruptedException {
    Site site = Site.of(folder, file);
    return placeOf(site).equals(place)
        && !Environment.isWithinBuildOf(site.names().root())
        && proviso.holds(site.names().root(), commands);
  }
}
