package jbuild.ninja;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jbuild.files.BuildFolder;
import jbuild.files.Disk;
import jbuild.files.DiskObserver;
import jbuild.files.Names;
import jbuild.ninja.syntax.Manifest;
import jbuild.store.Store;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EdgeCacheKeyTest {
  @TempDir Path root;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      true  | a.o: cc a.c          | -O2
      false | a.o: cc a.c          | --coverage
      false | a.o: cc a.c          | @options
      false | a.o: cc a.c          | -MMD -isystem mine
      false | a.h: cc a.c          | -E
      true  | app: link b.o full.a | -Wl,-soname,libapp.so.1 -lm
      false | app: link b.o thin.a | -lm
      false | app: link b.o        | -Wl,--whole-archive,/mine/libl.a,--no-whole-archive
      false | app: link b.o        | -Lmine -lmine
      false | app: link a.c        | -O2
      """)
  void anEdgeIsCachedOnlyIfAllThatItReadsIsKnown(boolean cached, String edge, String flags)
      throws IOException {
    for (String name : List.of("a.c", "b.o", "full.a", "thin.a")) {
      Files.writeString(root.resolve(name), name.equals("thin.a") ? "!<thin>\n" : name);
    }
    String text =
        "rule cc\n  command = cc $flags -c $in\n  depfile = $out.d\nrule link\n  command = cc $in $flags\nbuild %s\n  flags = %s\n"
            .formatted(edge, flags);
    Names names = new Names(root);
    Manifest manifest = Manifest.read("build.ninja", names, BuildFolder.TOP, name -> text);
    String key =
        EdgeCacheKey.of(
            manifest.edges().get(0), manifest, new Disk(names, new Store(), DiskObserver.NONE));
    assertThat(key != null).isEqualTo(cached);
  }
}
