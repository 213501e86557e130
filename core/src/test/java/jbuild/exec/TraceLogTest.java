package jbuild.exec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jbuild.text.Damage;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TraceLogTest {
  /** Writes the texts in quotes, and the folders in braces, as strace would. */
  private static String written(String log) {
    return Pattern.compile("([\"{])(.*?)[\"}]")
        .matcher(log)
        .replaceAll(
            found -> {
              String hex =
                  HexFormat.of().withPrefix("\\x").formatHex(found.group(2).getBytes(UTF_8));
              return Matcher.quoteReplacement(
                  found.group(1).equals("{") ? "<" + hex + ">" : "\"" + hex + "\"");
            });
  }

  private static Accesses readAsWritten(String log) {
    Accesses accesses = new Accesses();
    log.lines().forEach(new TraceLog("/p", accesses)::line);
    return accesses;
  }

  private static Accesses read(String log) {
    return readAsWritten(written(log));
  }

  @Property(seed = "2", tries = 5000)
  void aDamagedLineCostsNoOther(@ForAll long seed) {
    String lines =
        """
        1 clone(flags=CLONE_FS <unfinished ...>
        2 renameat(AT_FDCWD{/p}, "t", 5{/d}, "u") = 0
        1 <... clone resumed>) = 2
        2 getdents64(3{/d}, 0x1, 32768) = 0
        2 access("v", R_OK) = -1 ENOENT (No such file or directory)
        """;
    String good = written("1 open(\"/%s\", O_RDONLY) = 3\n".formatted(seed));
    Accesses seen =
        readAsWritten(
            written("1 chdir(\"a\") = 0\n") + Damage.to(written(lines), seed) + "\n" + good);
    assertThat(seen.read()).contains("/" + seed);
  }

  @Test
  void aChildStartsInItsParentsFolderAndThreadsShareTheirs() {
    Accesses seen =
        read(
            """
        1 chdir("a") = 0
        1 vfork( <unfinished ...>
        2 execve("./tool", 0x1, 0x2) = 0
        2 chdir("b") = 0
        1 <... vfork resumed>) = 2
        1 clone(child_stack=0x1, flags=CLONE_VM|CLONE_FS) = 3
        3 fchdir(4{/q}) = 0
        1 access("é", R_OK) = -1 ENOENT (No such file or directory)
        2 open("c", O_RDONLY) = 3{/p/a/b/c}
        """);
    assertThat(seen.read()).containsExactly("/p/a/./tool", "/p/a/b/c");
    assertThat(seen.missed()).containsExactly("/q/é");
  }

  @Test
  void writingReadingAndListingAreToldApart() {
    Accesses seen =
        read(
            """
        1 openat(AT_FDCWD{/p}, "t", O_WRONLY|O_CREAT|O_TRUNC, 0666) = 3{/p/t}
        1 renameat(AT_FDCWD{/p}, "t", 5{/d}, "u") = 0
        1 newfstatat(3{/p/x}, "", 0x1, AT_EMPTY_PATH) = 0
        1 getdents64(3{/d}, 0x1, 32768) = 0
        1 openat(AT_FDCWD{/p}, "log", O_WRONLY|O_CREAT|O_APPEND, 0666) = 3{/p/log}
        """);
    assertThat(seen.written()).containsExactly("/p/t", "/d/u", "/p/log");
    assertThat(seen.made()).containsExactly("/p/t", "/d/u");
    assertThat(seen.listed()).containsExactly("/d");
    assertThat(seen.probed()).isEmpty();
  }
}
