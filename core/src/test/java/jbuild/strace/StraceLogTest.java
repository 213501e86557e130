package jbuild.strace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jbuild.text.Damage;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class StraceLogTest {
  /** Writes the texts in quotes, the folders in braces, and the times, as strace would. */
  private static String written(String log) {
    return Pattern.compile("([\"{])(.*?)[\"}]")
        .matcher(log.replaceAll("(?m)^\\d+ ", "$01700000000.000001 "))
        .replaceAll(
            found -> {
              String hex =
                  HexFormat.of().withPrefix("\\x").formatHex(found.group(2).getBytes(UTF_8));
              return Matcher.quoteReplacement(
                  found.group(1).equals("{") ? "<" + hex + ">" : "\"" + hex + "\"");
            });
  }

  private static FileAccesses readAsWritten(String log) {
    FileAccesses accesses = new FileAccesses();
    StraceLog reader = new StraceLog("/p", accesses);
    log.lines().forEach(reader::line);
    reader.end();
    return accesses;
  }

  private static FileAccesses read(String log) {
    return readAsWritten(written(log));
  }

  private static List<String> paths(FileAccesses seen, Predicate<FileUse> test) {
    return seen.uses().keySet().stream().filter(path -> test.test(seen.uses().get(path))).toList();
  }

  private static List<String> saw(FileAccesses seen, FileUse.Observation what) {
    return paths(seen, use -> use.saw(what));
  }

  @Property(seed = "2", tries = 3000)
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
    FileAccesses seen =
        readAsWritten(
            written("1 chdir(\"a\") = 0\n") + Damage.to(written(lines), seed) + "\n" + good);
    assertThat(saw(seen, FileUse.Observation.READ)).contains("/" + seed);
  }

  @Property(seed = "2", tries = 300)
  void undamagedLinesGiveTheNamesThatWereWritten(@ForAll long seed) {
    Random random = new Random(seed);
    Set<String> names = new LinkedHashSet<>();
    StringBuilder log = new StringBuilder();
    for (int i = 0; i < 5; i++) {
      String name =
          "n"
              + random
                  .ints(6, 0, 14)
                  .mapToObj(at -> "" + " <>=,()\\é'.#$-".charAt(at))
                  .collect(Collectors.joining());
      names.add("/p/" + name);
      log.append(
          random.nextBoolean()
              ? "1 open(\"%s\", O_RDONLY) = 3\n".formatted(name)
              : "1 openat(4{/p}, \"%s\", O_RDONLY <unfinished ...>\n1 <... openat resumed>) = 3{/p/%s}\n"
                  .formatted(name, name));
    }
    assertThat(saw(read(log.toString()), FileUse.Observation.READ))
        .containsExactlyElementsOf(names);
  }

  @Test
  void aChildStartsInItsParentsFolderAndThreadsShareTheirs() {
    FileAccesses seen =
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
    assertThat(saw(seen, FileUse.Observation.READ)).containsExactly("/p/a/tool", "/p/a/b/c");
    assertThat(saw(seen, FileUse.Observation.MISSED)).containsExactly("/q/é");
  }

  @Test
  void aChildInAPidNamespaceIsFollowedAlthoughForkGivesAnotherNumber() {
    FileAccesses seen =
        read(
            """
        100 chdir("a") = 0
        100 vfork( <unfinished ...>
        101 execve("./tool", 0x1, 0x2) = 0
        100 <... vfork resumed>) = 2
        100 chdir("b") = 0
        100 fork() = 3
        102 open("c", O_RDONLY) = 3
        """);
    assertThat(saw(seen, FileUse.Observation.READ)).containsExactly("/p/a/tool", "/p/a/b/c");
  }

  @Test
  void aThreadThatRunsAProgramTakesItsProcessesNumber() {
    FileAccesses seen =
        read(
            """
    1 clone(flags=CLONE_FS) = 2
    2 execve("./tool", 0x1, 0x2 <pid changed to 1 ...>
    1 <... execve resumed>) = 0
    """);
    assertThat(saw(seen, FileUse.Observation.READ)).containsExactly("/p/tool");
  }

  @Test
  void writingReadingAndListingAreToldApart() {
    FileAccesses seen =
        read(
            """
        1 openat(AT_FDCWD{/p}, "t", O_WRONLY|O_CREAT|O_TRUNC, 0666) = 3{/p/t}
        1 renameat(AT_FDCWD{/p}, "t", 5{/d}, "u") = 0
        1 openat(AT_FDCWD{/p}, "/d/u", O_RDONLY) = 3{/d/u}
        1 newfstatat(3{/p/x}, "", 0x1, AT_EMPTY_PATH) = 0
        1 getdents64(3{/d}, 0x1, 32768) = 0
        1 fchmodat(AT_FDCWD{/p}, "tool", 0755) = 0
        1 openat(AT_FDCWD{/p}, "log", O_WRONLY|O_CREAT|O_APPEND, 0666) = 3{/p/log}
        """);
    assertThat(paths(seen, FileUse::changed)).containsExactly("/p/t", "/d/u", "/p/log");
    assertThat(paths(seen, FileUse::touched)).containsExactly("/p/tool");
    assertThat(saw(seen, FileUse.Observation.LISTED)).containsExactly("/d");
    assertThat(saw(seen, FileUse.Observation.READ)).isEmpty();
  }
}
