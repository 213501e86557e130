package jbuild.jvm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.security.CodeSource;

/** Finds where classes were loaded from, and reads the resources that are packed with jbuild. */
public final class PackagedResources {
  private PackagedResources() {}

  /** The jar or the folder that a class came from, or the empty path if that is not known. */
  public static Path sourceOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    try {
      URL location = source == null ? null : source.getLocation();
      return location == null || !location.getProtocol().equals("file")
          ? Path.of("")
          : Path.of(location.toURI());
    } catch (URISyntaxException e) {
      return Path.of("");
    }
  }

  /** Reads a UTF-8 resource, whose name is relative to the package of a class. */
  public static String text(Class<?> neighbour, String name) {
    try (InputStream in = requireNonNull(neighbour.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
