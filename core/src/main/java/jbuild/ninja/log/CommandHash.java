package jbuild.ninja.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The hashes by which Ninja's log knows a command: MurmurHash64A up to version 6, and the first
 * rapidhash in version 7.
 */
final class CommandHash {
  private static final long MURMUR_SEED = 0xDECAFBADDECAFBADL;
  private static final long MURMUR_FACTOR = 0xc6a4a7935bd1e995L;
  private static final int MURMUR_SHIFT = 47;
  private static final long RAPID_SEED = 0xbdd89aa982704029L;
  private static final long[] RAPID_KEYS = {
    0x2d358dccaa6c78a5L, 0x8bb84b93962eacc9L, 0x4b33a62ed433d4a3L
  };

  private CommandHash() {}

  static long of(String command, int logVersion) {
    ByteBuffer bytes = ByteBuffer.wrap(command.getBytes(UTF_8)).order(ByteOrder.LITTLE_ENDIAN);
    return logVersion < 7 ? murmur(bytes) : rapid(bytes);
  }

  private static long murmur(ByteBuffer bytes) {
    long hash = MURMUR_SEED ^ (bytes.limit() * MURMUR_FACTOR);
    while (bytes.remaining() >= Long.BYTES) {
      hash = (hash ^ (spread(bytes.getLong() * MURMUR_FACTOR) * MURMUR_FACTOR)) * MURMUR_FACTOR;
    }
    if (bytes.hasRemaining()) {
      for (int shift = 0; bytes.hasRemaining(); shift += Byte.SIZE) {
        hash ^= Byte.toUnsignedLong(bytes.get()) << shift;
      }
      hash *= MURMUR_FACTOR;
    }
    return spread(spread(hash) * MURMUR_FACTOR);
  }

  private static long spread(long value) {
    return value ^ (value >>> MURMUR_SHIFT);
  }

  private static long rapid(ByteBuffer bytes) {
    int length = bytes.limit();
    long state = RAPID_SEED ^ fold(RAPID_SEED ^ RAPID_KEYS[0], RAPID_KEYS[1]) ^ length;
    long first = 0;
    long second = 0;
    if (length > 16) {
      state = absorb(bytes, state);
      first = bytes.getLong(length - 16);
      second = bytes.getLong(length - 8);
    } else if (length >= 4) {
      int inwards = length < 8 ? 0 : 4;
      first = pair(bytes, 0, length - 4);
      second = pair(bytes, inwards, length - 4 - inwards);
    } else if (length > 0) {
      first =
          (Byte.toUnsignedLong(bytes.get(0)) << 56)
              | (Byte.toUnsignedLong(bytes.get(length / 2)) << 32)
              | Byte.toUnsignedLong(bytes.get(length - 1));
    }
    first ^= RAPID_KEYS[1];
    second ^= state;
    return fold(
        (first * second) ^ RAPID_KEYS[0] ^ length, highProduct(first, second) ^ RAPID_KEYS[1]);
  }

  /**
   * Mixes in all but the last 16 bytes: blocks of 48 in three lanes, and then up to two more of 16.
   */
  private static long absorb(ByteBuffer bytes, long seed) {
    long[] lanes = {seed, seed, seed};
    while (bytes.limit() > 48 && bytes.remaining() >= 48) {
      for (int lane = 0; lane < lanes.length; lane++) {
        lanes[lane] = fold(bytes.getLong() ^ RAPID_KEYS[lane], bytes.getLong() ^ lanes[lane]);
      }
    }
    long state = lanes[0] ^ lanes[1] ^ lanes[2];
    for (long key = RAPID_KEYS[1]; bytes.remaining() > 16; key = 0) {
      state = fold(bytes.getLong() ^ RAPID_KEYS[2], bytes.getLong() ^ state ^ key);
    }
    return state;
  }

  private static long pair(ByteBuffer bytes, int high, int low) {
    return ((long) bytes.getInt(high) << 32) | Integer.toUnsignedLong(bytes.getInt(low));
  }

  /** Both halves of the unsigned product of 128 bits, combined by exclusive or. */
  private static long fold(long one, long other) {
    return (one * other) ^ highProduct(one, other);
  }

  private static long highProduct(long one, long other) {
    return Math.multiplyHigh(one, other) + (one < 0 ? other : 0) + (other < 0 ? one : 0);
  }
}
