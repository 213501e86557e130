package jbuild.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import jbuild.cache.CachedResult;
import jbuild.cache.Digest;
import jbuild.cache.InvalidResponse;
import jbuild.cache.JobResult;
import jbuild.depfile.Depfile;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.files.BuildFolder;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.ninja.syntax.Dyndep;
import jbuild.ninja.syntax.Manifest;
import jbuild.rulebuilder.DefinitionBuilder;
import jbuild.shell.CommandTemplate;
import jbuild.snapshot.Snapshot;
import jbuild.text.Damage;
import jbuild.text.Template;
import jbuild.toml.TomlCache;
import jbuild.toml.TomlReader;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever is done to a good file, its parser takes it or refuses it with a place. */
class ParsersPropertyTest {
  private static final Names NAMES = new Names(Path.of("/project"));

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
            Manifest.read("f", NAMES, BuildFolder.TOP, name -> Damage.to(good, seed))
                .edges()
                .forEach(edge -> edge.text("command")));
    String entry = "ninja_dyndep_version = 1\nbuild a | m: dyndep | n\n restat = 1\n";
    takesOrRefuses(
        () ->
            Dyndep.read(
                "g",
                Damage.to(entry, seed),
                Manifest.read("f", NAMES, BuildFolder.TOP, name -> good)));
  }

  @Property(seed = "1", tries = 2000)
  void depfiles(@ForAll long seed) {
    takesOrRefuses(
        () ->
            Depfile.parse(
                Damage.to("a.o b.o: a\\ b.c \\\n c:d.h $$e \\#f\n# note\nc.h:\n", seed),
                "f",
                name -> false));
  }

  @Property(seed = "1", tries = 2000)
  void patterns(@ForAll long seed) {
    takesOrRefuses(
        () ->
            Glob.parseAt(Damage.to("src/**/{a,b/c}/*-*.\\*x", seed), new Place("f", 1, 0), NAMES)
                .forEach(glob -> glob.match("src/d/a/1-2.*x", true)));
  }

  @Property(seed = "1", tries = 5000)
  void placeholdersInCommands(@ForAll long seed) {
    String good =
        "A={{v}} cc -I{{ v }} \"{{in.2.stem}} $(b '{{1}}')\" {{{{ ${c:-d} $((1+{{2}})) `e` # f\ncat <<-E >{{out}}\ng\nE\ncase h in h) i;; esac";
    takesOrRefuses(
        () ->
            new CommandTemplate(Template.parse(Damage.to(good, seed), new Place("f", 1, 1)))
                .expand(placeholder -> List.of("1"))
                .programs());
  }

  @Property(seed = "1", tries = 1000)
  void buildFiles(@ForAll long seed) {
    String good =
        "default = ['r']\n[vars]\na = { by = 'b', c = [1] }\nb = { run = 'c', split = true }\n[pools]\np = 1\n[cache]\nlimit = '1GB'\n[rule.r]\nfrom = ['*.c', '!d']\nto = '*.{{a}}'\nenv = { A = 'b' }\ntimeout = '1s'\nrun = 'x {{in}}'\n";
    takesOrRefuses(
        () -> {
          DefinitionBuilder definition = new DefinitionBuilder();
          TomlReader.read(
              Damage.to(good, seed), "f", definition, Path.of(""), new TomlCache(Snapshot.NONE));
          definition.build(List.of());
        });
  }

  @Property(seed = "1", tries = 2000)
  void entriesOfACache(@ForAll long seed) throws InvalidResponse {
    List<CachedResult> good =
        List.of(
            new CachedResult(
                List.of(),
                new JobResult(
                    List.of(JobResult.Item.file("a", Digest.of(new byte[0]), true)), "printed")));
    byte[] entry = CachedResult.write("key", good);
    assertThat(CachedResult.read("key", entry)).isEqualTo(good);
    Random random = new Random(seed);
    entry[random.nextInt(entry.length)] ^= (byte) (1 + random.nextInt(255));
    assertThatThrownBy(() -> CachedResult.read("key", entry)).isInstanceOf(InvalidResponse.class);
  }
}
