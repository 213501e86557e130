package jbuild.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded harm to good input, for the tests of parsers. */
public final class Damage {

  private static final String SIGNS = " \n\t\r$:|@{}#=\\./*,!é\"'`[]()<>-0x";

  private Damage() {}

  /** The text with up to four pieces dropped, repeated or replaced by a sign. */
  public static String to(String text, long seed) {
    Random random = new Random(seed);
    StringBuilder result = new StringBuilder(text);
    for (int left = 1 + random.nextInt(4); left > 0 && !result.isEmpty(); left--) {
      int at = random.nextInt(result.length());
      int end = Math.min(result.length(), at + random.nextInt(3) * random.nextInt(6));
      result.replace(
          at,
          end,
          switch (random.nextInt(5)) {
            case 0, 1 -> "";
            case 2 -> result.substring(at, end).repeat(2);
            default -> "" + SIGNS.charAt(random.nextInt(SIGNS.length()));
          });
    }
    return result.toString();
  }

  /** Cuts a file short, or overwrites some of the bytes that are in use. */
  public static void to(Path file, long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes = Files.readAllBytes(file);
    int[] used = IntStream.range(0, bytes.length).filter(at -> bytes[at] != 0).toArray();
    int start = used[random.nextInt(used.length)];
    int end = Math.min(bytes.length, start + 1 + random.nextInt(2) * random.nextInt(16));
    for (int at = start; at < end; at++) {
      bytes[at] ^= (byte) (1 + random.nextInt(255));
    }
    Files.write(file, random.nextInt(5) == 0 ? Arrays.copyOf(bytes, start) : bytes);
  }
}
