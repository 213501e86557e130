package jbuild.text;

import com.dynatrace.hash4j.hashing.HashStream64;
import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import java.util.Collection;

/**
 * Builds a 64-bit XXH3 hash from texts, numbers and bytes. Hashes are stored, so how they are made
 * must not change.
 */
public final class Hash {
  private static final Hasher64 XXH3 = Hashing.xxh3_64();

  private final HashStream64 stream = XXH3.hashStream();

  /** The hash of one text. */
  public static long of(String text) {
    return XXH3.hashCharsToLong(text);
  }

  /** The hash of a text together with a number. */
  public static long of(String text, long number) {
    return XXH3.hashLongLongToLong(of(text), number);
  }

  /** Adds a text and its length, so that "ab", "c" differs from "a", "bc". */
  public Hash add(String text) {
    stream.putString(text);
    return this;
  }

  /** Adds a number. */
  public Hash add(long number) {
    stream.putLong(number);
    return this;
  }

  /** Adds some texts and their count. */
  public Hash add(Collection<String> texts) {
    texts.forEach(stream::putString);
    return add(texts.size());
  }

  /** Adds the first bytes of a buffer. */
  public Hash add(byte[] bytes, int length) {
    stream.putBytes(bytes, 0, length);
    return this;
  }

  /** The hash of all that was added. */
  public long value() {
    return stream.getAsLong();
  }
}
