package jbuild.noop;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import jbuild.files.AtomicFile;
import jbuild.files.Disk;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.store.Bytes;
import jbuild.text.Hash;
import org.jspecify.annotations.Nullable;

/**
 * A file that lists all that a build with nothing to do saw on disk, its own store included. A
 * build decides by what it sees, so the same command line need only compare those stamps and
 * listings again, on every processor, and not load the graph.
 */
public final class NoOpRecord {
  private static final String FOLDER = Names.STATE + "/seals";
  private static final int MOST_RECORDS = 8;
  private static final int NAMES_IN_A_PART = 1000;
  private static final List<String> STORE =
      List.of(
          Names.STATE + "/format",
          Names.STATE + "/graph.db",
          Names.STATE + "/graph.sum",
          Names.STATE + "/journal");

  private final Names names;
  private final Queue<byte[]> parts = new ConcurrentLinkedQueue<>();
  private volatile boolean differs;

  private NoOpRecord(Names names) {
    this.names = names;
  }

  private static Path fileOf(Names names, CommandWords call) {
    return names.path(FOLDER + "/" + Long.toHexString(checksum(call.bytes())));
  }

  private static long checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return crc.getValue();
  }

  static long hashOf(List<String> entries) {
    Hash hash = new Hash();
    for (String entry : entries) {
      hash.add(entry);
    }
    return hash.value();
  }

  /**
   * Writes the record for a command line, if the recorder allows one. The store must be closed, and
   * still locked.
   */
  public static void write(
      Names names, CommandWords call, NoOpAnswer noOpAnswer, NoOpRecorder recorder)
      throws IOException {
    if (!recorder.allowsRecord()) {
      return;
    }
    Map<String, Stamp> stamps = new HashMap<>(recorder.stamps);
    for (String name : STORE) {
      Stamp stamp = Stamp.of(names.path(name));
      if (stamp.untilSettled() > Stamp.TICK) {
        return;
      }
      LockSupport.parkNanos(stamp.untilSettled());
      stamps.put(name, stamp);
    }
    Bytes.Out out = new Bytes.Out().blob(call.bytes()).blob(noOpAnswer.bytes());
    // The store comes first, since any build in between has changed it.
    List<String> all = new ArrayList<>(STORE);
    Stream.concat(
            recorder.stamps.keySet().stream(),
            recorder.listings.keySet().stream().filter(folder -> !stamps.containsKey(folder)))
        .filter(name -> !STORE.contains(name))
        .sorted()
        .forEach(all::add);
    for (int from = 0; from < all.size(); from += NAMES_IN_A_PART) {
      Bytes.Out part = new Bytes.Out();
      for (String name : all.subList(from, Math.min(all.size(), from + NAMES_IN_A_PART))) {
        Stamp stamp = stamps.get(name);
        Long listing = recorder.listings.get(name);
        part.text(name).number((stamp == null ? 0 : 1) + (listing == null ? 0 : 2));
        if (stamp != null) {
          stamp.write(part);
        }
        if (listing != null) {
          part.hash(listing);
        }
      }
      out.blob(part.toArray());
    }
    Path file = fileOf(names, call);
    File[] others = Files.createDirectories(file.getParent()).toFile().listFiles();
    if (others != null && others.length >= MOST_RECORDS) {
      Files.delete(
          Collections.min(List.of(others), Comparator.comparingLong(File::lastModified)).toPath());
    }
    byte[] body = out.blob(new byte[0]).toArray();
    AtomicFile.replace(
        file, path -> Files.write(path, new Bytes.Out().hash(checksum(body)).blob(body).toArray()));
  }

  /**
   * Returns the answer in a command line's record, or null if there is none or the disk has
   * changed.
   */
  static @Nullable NoOpAnswer check(Names names, CommandWords call)
      throws IOException, InterruptedException {
    File file = fileOf(names, call).toFile();
    if (!file.exists()) {
      return null;
    }
    Bytes.In outer = new Bytes.In(Files.readAllBytes(file.toPath()));
    long checksum = outer.hash();
    byte[] body = outer.blob();
    Bytes.In in = new Bytes.In(body);
    if (checksum != checksum(body) || !Arrays.equals(in.blob(), call.bytes())) {
      return null;
    }
    NoOpAnswer noOpAnswer = NoOpAnswer.read(in.blob());
    NoOpRecord record = new NoOpRecord(names);
    for (byte[] part = in.blob(); part.length > 0; part = in.blob()) {
      record.parts.add(part);
    }
    return record.isDiskUnchanged() ? noOpAnswer : null;
  }

  private boolean isDiskUnchanged() throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    for (int i = Math.min(parts.size(), Runtime.getRuntime().availableProcessors()); i > 1; i--) {
      Thread thread = new Thread(this::checkParts, "jbuild-noop");
      threads.add(thread);
      thread.start();
    }
    checkParts();
    for (Thread thread : threads) {
      thread.join();
    }
    return !differs;
  }

  private void checkParts() {
    boolean same = false;
    try {
      for (byte[] part = parts.poll(); part != null; part = parts.poll()) {
        for (Bytes.In in = new Bytes.In(part); in.hasMore(); ) {
          if (differs || !isAsItWas(in)) {
            return;
          }
        }
      }
      same = true;
    } finally {
      if (!same) {
        differs = true;
      }
    }
  }

  private boolean isAsItWas(Bytes.In in) {
    String name = in.text();
    int seen = in.count();
    return (seen % 2 == 0 || Stamp.read(in).sameAs(Stamp.of(names.path(name))))
        && (seen < 2 || in.hash() == hashOf(Disk.entries(names, name)));
  }
}
