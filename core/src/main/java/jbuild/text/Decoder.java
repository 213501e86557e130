package jbuild.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads bytes as text, the way that editors save it. */
public final class Decoder {
  private Decoder() {}

  /**
   * Reads a file, which messages call by a name.
   *
   * @throws BadRequest if it cannot be read, or is no text
   */
  public static String read(Path file, String name) {
    try {
      return decode(Files.readAllBytes(file), name);
    } catch (IOException e) {
      throw new BadRequest("cannot read " + Causes.of(e) + ".");
    }
  }

  /**
   * Decodes UTF-8, or UTF-16 with a byte-order mark, and drops the mark.
   *
   * @throws BadRequest with the line, if the bytes are in any other encoding
   */
  public static String decode(byte[] bytes, String file) {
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
