package jbuild.steps.javac;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

class JarWriterTest {
  @Test
  void aJarOfKeptEntriesIsWhatZipOutputStreamWrites() throws IOException {
    Random random = new Random(1);
    SortedMap<String, byte[]> files = new TreeMap<>();
    JarWriter writer = JarWriter.EMPTY;
    for (int i = 0; i < 60; i++) {
      String name = "földer" + random.nextInt(3) + "/" + random.nextInt(4);
      if (random.nextInt(4) == 0) {
        files.remove(name);
      } else {
        files.put(name, (i + " text").repeat(random.nextInt(500)).getBytes(UTF_8));
      }
      writer = writer.with(files);
      byte[] jar = writer.toJar();
      assertThat(jar).isEqualTo(JarWriter.EMPTY.with(files).toJar()).isEqualTo(zippedAgain(jar));
    }
  }

  private static byte[] zippedAgain(byte[] jar) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(jar));
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        ZipEntry copy = new ZipEntry(entry.getName());
        copy.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        out.putNextEntry(copy);
        in.transferTo(out);
      }
    }
    return bytes.toByteArray();
  }
}
