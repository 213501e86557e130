package jbuild.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import jbuild.text.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotFileFormatTest {
  @TempDir Path folder;

  private Path write(int entries) throws IOException {
    Path file = folder.resolve("snapshot");
    try (OutputStream stream = Files.newOutputStream(file)) {
      SnapshotWriter out = new SnapshotWriter(stream);
      out.section("empty");
      out.section("names");
      for (int i = 0; i < entries; i++) {
        out.add("é" + i, new Bytes.Out().number(i));
      }
      out.value("one", new Bytes.Out().text("x".repeat(entries * 20)));
      out.finish();
    }
    return file;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 5000})
  void everyEntryIsFoundByItsKeyAndItsNumber(int entries) throws IOException {
    Snapshot snapshot = Snapshot.open(write(entries));
    Section names = snapshot.section("names");
    assertThat(names.keys()).isEqualTo(IntStream.range(0, entries).mapToObj(i -> "é" + i).toList());
    for (int i = 0; i < entries; i++) {
      assertThat(names.find("é" + i)).isEqualTo(i);
      assertThat(names.read(i).count()).isEqualTo(i);
    }
    assertThat(names.get("é" + entries)).isNull();
    assertThat(snapshot.section("empty").find("")).isEqualTo(-1);
    assertThat(snapshot.value("one").text()).hasSize(entries * 20);
    assertThat(snapshot.value("other")).isNull();
  }

  @Test
  void aFileThatIsCutOrFlippedAtAnyByteIsRefused() throws IOException {
    Path file = write(3);
    byte[] good = Files.readAllBytes(file);
    for (int at = 0; at < good.length; at++) {
      assertThat(Snapshot.open(Files.write(file, Arrays.copyOf(good, at))).isPresent()).isFalse();
      byte[] flipped = good.clone();
      flipped[at] ^= 4;
      assertThat(Snapshot.open(Files.write(file, flipped)).isPresent()).isFalse();
    }
    assertThat(Snapshot.open(Files.write(file, good)).isPresent()).isTrue();
  }
}
