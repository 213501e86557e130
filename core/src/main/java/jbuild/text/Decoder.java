package jbuild.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.jvm.HeapLimits;

/** Reads text files in the encodings that editors save: UTF-8, or UTF-16 with a byte-order mark. */
public final class Decoder {
  private Decoder() {}

  /**
   * Reads a whole file as text.
   *
   * @param name what error messages call the file
   * @throws BadRequest if it cannot be read, is too large, or is not text
   */
  public static String read(Path file, String name, HeapLimits limit) {
    // Not a channel, which the interrupt that cancels a job would close.
    try (InputStream in = new FileInputStream(file.toFile())) {
      int size = in.available();
      if (size > limit.most()) {
        throw new Place(name, 0, 0).error("it has " + limit.passed("bytes"));
      }
      return decode(in.readAllBytes(), name);
    } catch (IOException e) {
      String cause =
          !Files.exists(file)
              ? "no such file or folder"
              : Files.isDirectory(file)
                  ? "it is a folder"
                  : Files.isReadable(file) ? e.getMessage() : "permission denied";
      throw new BadRequest("cannot read " + name + ": " + cause + ".");
    }
  }

  /**
   * Decodes UTF-8, or UTF-16 with a byte-order mark, and drops the mark.
   *
   * @throws BadRequest with the line, if the bytes are in any other encoding
   */
  private static String decode(byte[] bytes, String file) {
    // Most files are sound UTF-8, which this decodes much faster.
    String plain = new String(bytes, UTF_8);
    if (plain.indexOf('\uFFFD') < 0 && plain.indexOf('\0') < 0) {
      return plain.startsWith("\uFEFF") ? plain.substring(1) : plain;
    }
    boolean utf16 =
        bytes.length >= 2
            && ((bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)
                || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE));
    Charset charset = utf16 ? StandardCharsets.UTF_16 : UTF_8;
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true);
    String text = chars.flip().toString();
    int stop = text.indexOf('\0');
    if (result.isError() || stop >= 0) {
      throw Place.at(file, text, stop >= 0 ? stop : text.length())
          .error("this is not " + charset.name() + " text. Save the file with the encoding UTF-8.");
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
