package jbuild.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CommonFlagsTest {
  private static final List<String> WORDS =
      List.of(
          "-k", "-q", "--json", "--watch", "--poll", "-j", "-j2", "-j0", "-j07", "-C", "3", "all",
          "a=b", "true", "FALSE", "", "-", "-kq", "@f", "a b", "\"x\"", "--jobs");

  @Test
  void whatItTakesMeansWhatItDoesToPicocli() {
    Random random = new Random(1);
    int taken = 0;
    for (int i = 0; i < 1500; i++) {
      List<String> line =
          random.ints(random.nextInt(5), 0, WORDS.size()).mapToObj(WORDS::get).toList();
      ParsedOptions common = CommonFlags.parse(line);
      if (common != null) {
        taken++;
        ParsedOptions expected = new ParsedOptions();
        PicocliParser.parse(line, expected);
        assertThat(common.words).as("%s", line).isEqualTo(expected.words);
        Flags.all()
            .forEach(
                flag ->
                    assertThat((Object) common.get(flag))
                        .as("%s in %s", flag.name(), line)
                        .isEqualTo(expected.get(flag)));
      }
    }
    assertThat(taken).isGreaterThan(300);
  }
}
