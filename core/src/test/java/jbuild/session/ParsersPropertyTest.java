package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import jbuild.cache.Bundle;
import jbuild.cache.Candidate;
import jbuild.cache.Digest;
import jbuild.cache.WrongAnswer;
import jbuild.exec.Depfile;
import jbuild.files.Names;
import jbuild.ninja.Dyndep;
import jbuild.ninja.Manifest;
import jbuild.rules.Shapes;
import jbuild.text.BadRequest;
import jbuild.text.Place;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever is done to a good file, its parser takes it or refuses it with a place. */
class ParsersPropertyTest {
  private static final Names NAMES = new Names(Path.of("/project"));
  private static final String SIGNS = " \n\t$:|@{}#=\\./*,!é\"'[]-0";

  private static String damaged(String text, long seed) {
    Random random = new Random(seed);
    StringBuilder result = new StringBuilder(text);
    for (int left = 1 + random.nextInt(4); left > 0 && !result.isEmpty(); left--) {
      int at = random.nextInt(result.length());
      result.replace(
          at,
          at + random.nextInt(3) * random.nextInt(6),
          random.nextBoolean() ? "" : "" + SIGNS.charAt(random.nextInt(SIGNS.length())));
    }
    return result.toString();
  }

  private static void takesOrRefuses(Runnable parse) {
    try {
      parse.run();
    } catch (BadRequest e) {
      assertThat(e.getMessage()).matches("(?s)\\w+:\\d+.*");
    }
  }

  @Property(seed = "1", tries = 2000)
  void ninjaFiles(@ForAll long seed) {
    String good =
        "v = 1\npool p\n depth = 1\nrule r\n command = x $in ${v} $$ $\n $out\n pool = p\nbuild a ./b | c: r d/../e | f || g |@ h\n dyndep = g\nbuild all: phony a\ndefault all\n";
    takesOrRefuses(
        () ->
            Manifest.read("f", NAMES, name -> damaged(good, seed))
                .edges()
                .forEach(edge -> edge.text("command")));
    String entry = "ninja_dyndep_version = 1\nbuild a | m: dyndep | n\n restat = 1\n";
    takesOrRefuses(
        () ->
            Dyndep.read("g", damaged(entry, seed), Manifest.read("f", NAMES, name -> good), NAMES));
  }

  @Property(seed = "1", tries = 2000)
  void depfiles(@ForAll long seed) {
    takesOrRefuses(
        () ->
            Depfile.parse(
                damaged("a.o b.o: a\\ b.c \\\n c:d.h $$e \\#f\n# note\nc.h:\n", seed), "f"));
  }

  @Property(seed = "1", tries = 2000)
  void patterns(@ForAll long seed) {
    takesOrRefuses(
        () ->
            Shapes.globs(damaged("src/**/{a,b/c}/*-*.\\*x", seed), new Place("f", 1, 0), NAMES)
                .forEach(glob -> glob.match("src/d/a/1-2.*x", true)));
  }

  @Property(seed = "1", tries = 2000)
  void entriesOfACache(@ForAll long seed) throws WrongAnswer {
    List<Candidate> good =
        List.of(
            new Candidate(
                List.of(),
                new Bundle(
                    List.of(Bundle.Item.file("a", Digest.of(new byte[0]), true)), "printed")));
    byte[] entry = Candidate.write("key", good);
    assertThat(Candidate.read("key", entry)).isEqualTo(good);
    Random random = new Random(seed);
    entry[random.nextInt(entry.length)] ^= (byte) (1 + random.nextInt(255));
    assertThatThrownBy(() -> Candidate.read("key", entry)).isInstanceOf(WrongAnswer.class);
  }
}
