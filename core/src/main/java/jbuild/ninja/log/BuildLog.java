package jbuild.ninja.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The file .ninja_log, which says by which command each output was last made, and when. For one
 * thread at a time.
 */
public final class BuildLog {
  /** Its name in the folder for Ninja's state. */
  public static final String FILE = ".ninja_log";

  static final int NEWEST = 7;
  private static final int MOST_SEARCHES = 40;
  private static final int LINES_BETWEEN_COUNTS = 50;
  private static final Pattern HEADER = Pattern.compile("# ninja log v([567])\r?\n");
  private static final Pattern LINE =
      Pattern.compile(
          "(\\d{1,9})\t(\\d{1,9})\t([0-8]?\\d{1,18})\t([^\t\0]+)\t(0?)([0-9a-f]{1,16})\r?");

  /**
   * One line.
   *
   * @param start when the command began, in milliseconds from the beginning of its build, and
   *     likewise {@code end}
   * @param time in nanoseconds since 1970. An input that is newer makes the output stale.
   * @param byJbuild whether jbuild wrote the line. It shows that by a zero before the hash, which
   *     Ninja reads but never writes.
   */
  public record Entry(long start, long end, long time, long hash, boolean byJbuild) {}

  private final Path folder;
  private final LogFile file;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final StringBuilder unsaved = new StringBuilder();

  /** The log's version, or 0 while there is none that can be read. */
  private int version;

  /**
   * The file's text, until that has been parsed into the entries, and where its first entry begins.
   */
  private String text = "";

  private int firstLine;
  private int searches;
  private int linesRead;
  private int lines;
  private boolean mustRewrite;

  /** Takes the folder that has the log. Nothing is read before {@link #refresh}. */
  public BuildLog(Path folder) {
    this.folder = folder;
    this.file = new LogFile(folder.resolve(FILE));
  }

  /**
   * Reads the file, if it has changed. A damaged line is left out, and so is all of an unknown
   * version.
   */
  public void refresh() {
    byte[] bytes = file.readIfChanged();
    if (bytes == null) {
      return;
    }
    text = new String(bytes, UTF_8);
    Matcher header = HEADER.matcher(text);
    entries.clear();
    unsaved.setLength(0);
    version = header.lookingAt() ? Integer.parseInt(header.group(1)) : 0;
    mustRewrite = version == 0 || !text.endsWith("\n");
    firstLine = version == 0 ? text.length() : header.end();
    searches = 0;
    lines = 0;
    for (int end = text.indexOf('\n', firstLine); end >= 0; end = text.indexOf('\n', end + 1)) {
      lines++;
    }
    linesRead = lines;
  }

  private static @Nullable Entry entryOf(Matcher line) {
    return !line.matches()
        ? null
        : new Entry(
            Long.parseLong(line.group(1)),
            Long.parseLong(line.group(2)),
            Long.parseLong(line.group(3)),
            Long.parseUnsignedLong(line.group(6), 16),
            !line.group(5).isEmpty());
  }

  /** Parses all of the text. The entries that were added since it was read take precedence. */
  private void parse() {
    if (text.isEmpty()) {
      return;
    }
    Map<String, Entry> added = new LinkedHashMap<>(entries);
    entries.clear();
    Matcher line = LINE.matcher(text);
    int start = firstLine;
    for (int end = text.indexOf('\n', start);
        end >= 0;
        start = end + 1, end = text.indexOf('\n', start)) {
      Entry entry = entryOf(line.region(start, end));
      if (entry != null) {
        entries.put(line.group(4), entry);
      }
    }
    entries.putAll(added);
    text = "";
  }

  /**
   * The last entry of an output. The first few are searched for in the text, which is quicker than
   * parsing it all.
   */
  public @Nullable Entry get(String path) {
    if (searches++ >= MOST_SEARCHES) {
      parse();
    }
    Entry entry = entries.get(path);
    if (entry != null || text.isEmpty()) {
      return entry;
    }
    String field = "\t" + path + "\t";
    for (int at = text.indexOf(field, firstLine); at >= 0; at = text.indexOf(field, at + 1)) {
      int end = text.indexOf('\n', at);
      Matcher line = LINE.matcher(text).region(text.lastIndexOf('\n', at) + 1, Math.max(at, end));
      Entry found = end < 0 ? null : entryOf(line);
      entry = found != null && line.group(4).equals(path) ? found : entry;
    }
    return entry;
  }

  /** The last entry of each output, by its path. */
  public Map<String, Entry> entries() {
    parse();
    return Collections.unmodifiableMap(entries);
  }

  /**
   * A command's hash in this log. Where there is none yet, the version is that of the Ninja on the
   * PATH.
   */
  public long hashOf(String command) {
    if (version == 0) {
      version = InstalledNinja.logVersion(Files.isDirectory(folder) ? folder : folder.getRoot());
    }
    return CommandHash.of(command, version);
  }

  /** Adds an entry, with a hash from {@link #hashOf}. It is written by {@link #save}. */
  public void put(String path, Entry entry) {
    entries.put(path, entry);
    lines++;
    append(unsaved, path, entry);
  }

  private static void append(StringBuilder out, String path, Entry entry) {
    out.append(entry.start)
        .append('\t')
        .append(entry.end)
        .append('\t')
        .append(entry.time)
        .append('\t')
        .append(path)
        .append(entry.byJbuild ? "\t0" : "\t")
        .append(Long.toHexString(entry.hash))
        .append('\n');
  }

  /**
   * Writes the entries that were added. A file that is damaged, or mostly superseded, is written
   * anew.
   */
  public void save() throws IOException {
    // Counting the outputs takes parsing the text, so that is done only once in many lines.
    boolean counts =
        text.isEmpty() || lines / LINES_BETWEEN_COUNTS != linesRead / LINES_BETWEEN_COUNTS;
    if (!unsaved.isEmpty()
        && (mustRewrite || (counts && lines > 100 && lines > 3 * entries().size()))) {
      rewrite(path -> true);
    } else if (!unsaved.isEmpty()) {
      file.write(unsaved.toString().getBytes(UTF_8), true);
      unsaved.setLength(0);
    }
  }

  /**
   * Writes the file anew, with one line for each of the outputs that pass a test. Without a log it
   * does nothing.
   */
  public void rewrite(Predicate<String> kept) throws IOException {
    if (version != 0) {
      parse();
      entries.keySet().removeIf(kept.negate());
      StringBuilder all = new StringBuilder("# ninja log v" + version + "\n");
      entries.forEach((path, entry) -> append(all, path, entry));
      file.write(all.toString().getBytes(UTF_8), false);
      unsaved.setLength(0);
      lines = entries.size();
      mustRewrite = false;
    }
  }
}
