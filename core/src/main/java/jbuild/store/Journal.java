package jbuild.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.BufferUnderflowException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import jbuild.errors.IoErrors;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * An append-only file of the rows that may not be committed to H2 yet. Appending a row is a single
 * system call and survives the end of the process, whereas a commit costs milliseconds.
 */
final class Journal implements AutoCloseable {
  private final Path file;

  // Not a channel: an interrupt, which is how a job is cancelled, would close that.
  private @Nullable RandomAccessFile output;

  /**
   * The position after the last whole row. Anything beyond it is cut off before the next append,
   * since reading would stop there and miss the later rows.
   */
  private long end;

  Journal(Path file) {
    this.file = file;
  }

  /**
   * Reads the rows up to the first that is cut short or damaged. New rows are appended after them.
   */
  List<Row> read() throws IOException {
    List<Row> rows = new ArrayList<>();
    Bytes.In in = new Bytes.In(StateFiles.read(file));
    try {
      while (in.hasMore()) {
        rows.add(Row.readValue(in.text(), in.text(), in));
        end = in.position();
      }
    } catch (BufferUnderflowException | ArithmeticException | IllegalStateException e) {
      // The process ended while it wrote this row. Rows are written before they take effect, so
      // nothing is lost.
    }
    return rows;
  }

  void append(Row row) throws IOException {
    Bytes.Out out = new Bytes.Out().text(row.table()).text(row.key());
    row.writeValue(out);
    byte[] bytes = out.toArray();
    try {
      if (output == null) {
        output = new RandomAccessFile(file.toFile(), "rw");
        output.setLength(end);
        output.seek(end);
      }
      output.write(bytes);
      end += bytes.length;
    } catch (IOException e) {
      close();
      throw IoErrors.at(file, e);
    }
  }

  /** How many bytes its whole rows have. */
  long size() {
    return end;
  }

  /** Makes sure that the rows which were appended here outlast a loss of power. */
  void sync() throws IOException {
    try {
      if (output != null) {
        output.getFD().sync();
      }
    } catch (IOException e) {
      throw IoErrors.at(file, e);
    }
  }

  void clear() throws IOException {
    close();
    Files.deleteIfExists(file);
    end = 0;
  }

  @Override
  public void close() throws IOException {
    RandomAccessFile open = output;
    output = null;
    if (open != null) {
      open.close();
    }
  }
}
