package jbuild.cache;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import jbuild.files.AtomicFile;
import jbuild.files.Names;
import org.jspecify.annotations.Nullable;

/** Loads the {@link RemoteClients} from the jar that is packed inside jbuild's own. */
final class RemoteClientLoader {
  private static @Nullable RemoteClients loaded;

  private RemoteClientLoader() {}

  /**
   * Returns the clients. The first call unpacks their jar into the given project's state folder.
   */
  static synchronized RemoteClients get(Path project) throws IOException {
    if (loaded == null) {
      try (InputStream packed =
          RemoteClientLoader.class.getResourceAsStream("/jbuild/jbuild-remote.jar")) {
        if (packed == null) {
          throw new IOException("this jbuild was packed without its clients for servers");
        }
        Path jar = project.resolve(Names.STATE).resolve("remote.jar");
        AtomicFile.replace(jar, path -> Files.copy(packed, path));
        ClassLoader loader =
            new URLClassLoader(
                new URL[] {jar.toUri().toURL()}, RemoteClientLoader.class.getClassLoader());
        loaded =
            loader
                .loadClass("jbuild.remote.ClientFactory")
                .asSubclass(RemoteClients.class)
                .getConstructor()
                .newInstance();
      } catch (ReflectiveOperationException e) {
        throw new IOException(e);
      }
    }
    return loaded;
  }
}
