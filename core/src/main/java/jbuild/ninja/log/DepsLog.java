package jbuild.ninja.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The file .ninja_deps, in version 4, which has what the depfiles of edges with {@code deps}
 * listed. For one thread at a time.
 *
 * <p>After the header come records, each after its size. One for a path has that, zeros up to a
 * multiple of four bytes, and the complement of its number; paths count from 0. One for an output
 * has the top bit of its size set, and holds the output's number, its time, and the numbers of its
 * inputs.
 */
public final class DepsLog {
  /** Its name in the folder for Ninja's state. */
  public static final String FILE = ".ninja_deps";

  private static final byte[] HEADER =
      ByteBuffer.allocate(16)
          .order(ByteOrder.nativeOrder())
          .put("# ninjadeps\n".getBytes(UTF_8))
          .putInt(4)
          .array();
  private static final int LARGEST_RECORD = (1 << 19) - 1;

  /**
   * What an output was made from.
   *
   * @param time the output's own when this was recorded. If the output is newer, the list is out of
   *     date.
   */
  public record Entry(long time, List<String> inputs) {}

  private final LogFile file;
  private final List<String> paths = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();

  /**
   * Where a record lies among some numbers, from its time on. It is decoded only when it is asked
   * for.
   */
  @SuppressWarnings("ArrayRecordComponent") // Slices are never compared.
  private record Slice(int[] numbers, int start, int end) {}

  /** The last record of each output. */
  private final Map<String, Slice> entries = new LinkedHashMap<>();

  private final ByteArrayOutputStream unsaved = new ByteArrayOutputStream();
  private int records;
  private boolean mustRewrite;

  /** Takes the folder that has the log. Nothing is read before {@link #refresh}. */
  public DepsLog(Path folder) {
    this.file = new LogFile(folder.resolve(FILE));
  }

  /** Reads the file, if it has changed, up to the first record that is cut short or damaged. */
  public void refresh() {
    byte[] bytes = file.readIfChanged();
    if (bytes != null) {
      clear();
      int[] words = wordsOf(bytes);
      mustRewrite =
          !Arrays.equals(Arrays.copyOf(bytes, HEADER.length), HEADER)
              || bytes.length < HEADER.length;
      int at = HEADER.length / Integer.BYTES;
      while (!mustRewrite && at < words.length) {
        mustRewrite = !readRecord(bytes, words, at);
        at += 1 + (words[at] & Integer.MAX_VALUE) / Integer.BYTES;
      }
      mustRewrite |= bytes.length % Integer.BYTES != 0;
    }
  }

  private void clear() {
    paths.clear();
    numbers.clear();
    entries.clear();
    unsaved.reset();
    records = 0;
  }

  private static int[] wordsOf(byte[] bytes) {
    int[] words = new int[bytes.length / Integer.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asIntBuffer().get(words);
    return words;
  }

  /** Reads the record that begins at a word of four bytes, and returns whether it is sound. */
  private boolean readRecord(byte[] bytes, int[] words, int at) {
    int size = words[at] & Integer.MAX_VALUE;
    int end = at + 1 + size / Integer.BYTES;
    if (size < (words[at] < 0 ? 12 : 8)
        || size % 4 != 0
        || size > LARGEST_RECORD
        || end > words.length) {
      return false;
    }
    int known = paths.size();
    if (words[at] > 0) {
      String padded = new String(bytes, (at + 1) * Integer.BYTES, size - Integer.BYTES, UTF_8);
      String path = padded.indexOf('\0') < 0 ? padded : padded.substring(0, padded.indexOf('\0'));
      paths.add(path);
      return ~words[end - 1] == known && !path.isEmpty() && numbers.put(path, known) == null;
    }
    int output = words[at + 1];
    boolean sound = output >= 0 && output < known;
    for (int i = at + 4; i < end; i++) {
      sound &= words[i] >= 0 && words[i] < known;
    }
    if (sound) {
      entries.put(paths.get(output), new Slice(words, at + 2, end));
      records++;
    }
    return sound;
  }

  /** The paths of the outputs that have an entry. */
  public Set<String> outputs() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  /** The last entry of an output. */
  public @Nullable Entry get(String output) {
    Slice record = entries.get(output);
    if (record == null) {
      return null;
    }
    List<String> inputs = new ArrayList<>();
    for (int i = record.start + 2; i < record.end; i++) {
      inputs.add(paths.get(record.numbers[i]));
    }
    return new Entry(
        Integer.toUnsignedLong(record.numbers[record.start])
            | ((long) record.numbers[record.start + 1] << 32),
        inputs);
  }

  /** Adds an entry, unless it is too long for the format. It is written by {@link #save}. */
  public void put(String output, Entry entry) {
    int size = 4 * (3 + entry.inputs.size());
    if (size <= LARGEST_RECORD) {
      ByteBuffer record = ByteBuffer.allocate(4 + size).order(ByteOrder.nativeOrder());
      record
          .putInt(size | Integer.MIN_VALUE)
          .putInt(numberOf(output))
          .putInt((int) entry.time)
          .putInt((int) (entry.time >>> 32));
      entry.inputs.forEach(input -> record.putInt(numberOf(input)));
      unsaved.writeBytes(record.array());
      entries.put(output, new Slice(wordsOf(record.array()), 2, 1 + size / Integer.BYTES));
      records++;
    }
  }

  private int numberOf(String path) {
    return numbers.computeIfAbsent(
        path,
        unused -> {
          byte[] name = path.getBytes(UTF_8);
          byte[] padded = Arrays.copyOf(name, (name.length + 3) / 4 * 4);
          ByteBuffer record = ByteBuffer.allocate(padded.length + 8).order(ByteOrder.nativeOrder());
          record.putInt(padded.length + 4).put(padded).putInt(~paths.size());
          unsaved.writeBytes(record.array());
          paths.add(path);
          return paths.size() - 1;
        });
  }

  /**
   * Writes the entries that were added. A file that is damaged, or mostly superseded, is written
   * anew.
   */
  public void save() throws IOException {
    if (unsaved.size() > 0 && (mustRewrite || (records > 1000 && records > 3 * entries.size()))) {
      rewrite(path -> true);
    } else if (unsaved.size() > 0) {
      file.write(unsaved.toByteArray(), true);
      unsaved.reset();
    }
  }

  /**
   * Writes the file anew, with one record for each of the outputs that pass a test. Without any it
   * does nothing.
   */
  public void rewrite(Predicate<String> kept) throws IOException {
    if (!entries.isEmpty()) {
      Map<String, Entry> former = new LinkedHashMap<>();
      entries.keySet().stream()
          .filter(kept)
          .forEach(output -> former.put(output, requireNonNull(get(output))));
      clear();
      unsaved.writeBytes(HEADER);
      former.forEach(this::put);
      file.write(unsaved.toByteArray(), false);
      unsaved.reset();
      mustRewrite = false;
    }
  }
}
