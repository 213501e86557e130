package jbuild.ninja.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jbuild.files.BuildFolder;
import jbuild.files.Names;
import jbuild.text.Choices;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random edges, printed as Ninja files and dyndep files, are read back as they were made. */
class NinjaRoundTripTest {
  private static final Names NAMES = new Names(Path.of("/project"));
  private static final String AWKWARD = "ab $:#=é'\\{";

  private record Edge(BuildEdge.Files files, String command, String pool) {}

  private Choices choose;
  private int names;

  @Property(seed = "1", tries = 400)
  void edgesPoolsAndDefaultsComeBack(@ForAll long seed) {
    choose = new Choices(seed);
    Map<String, String> files = new HashMap<>();
    List<Edge> edges = new ArrayList<>();
    int depth = choose.number(0, 9);
    String flags = value();
    StringBuilder top = new StringBuilder("dir = d\n" + binding("flags", flags));
    top.append("pool p\n  depth = " + depth + "\nrule r\n  command = $flags<$in_newline>${out}\n");
    for (int i = choose.number(1, 5); i > 0; i--) {
      String keyword = choose.of("", "include", "subninja");
      String inner = choose.flip() ? value() : null;
      String text = inner == null ? "" : binding("flags", inner);
      // A rule's variables are filled in last, so only a file with a scope of its own sets one.
      boolean scoped = keyword.equals("subninja") && inner != null;
      text = (scoped ? text : "") + edge(scoped ? inner : flags, edges);
      if (keyword.isEmpty()) {
        top.append(text);
      } else {
        String file = name();
        files.put(file, text);
        top.append(keyword + space() + path(file) + "\n");
      }
    }
    List<String> defaults = choose.of(edges).files().outputs();
    files.put("build.ninja", top + "default" + paths("", defaults) + choose.of("", "\n"));
    String lineBreak = choose.of("\n", "\r\n");

    Manifest manifest =
        Manifest.read(
            "build.ninja",
            NAMES,
            BuildFolder.TOP,
            file -> files.get(file).replace("\n", lineBreak));
    assertThat(manifest.edges())
        .as("%s", files)
        .map(edge -> new Edge(edge.files(), edge.path("command"), edge.text("pool")))
        .isEqualTo(edges);
    assertThat(manifest.defaults()).isEqualTo(defaults);
    assertThat(manifest.depth("p")).isEqualTo(depth);
    assertThat(manifest.files()).isEqualTo(files.keySet());
  }

  @Property(seed = "1", tries = 400)
  void dyndepEntriesComeBack(@ForAll long seed) {
    choose = new Choices(seed);
    Map<String, Dyndep> entries = new HashMap<>();
    StringBuilder build = new StringBuilder("dir = d\nrule r\n command = x\n dyndep = dd\n");
    StringBuilder text = new StringBuilder("ninja_dyndep_version = " + choose.of("1\n", "1.0\n"));
    for (List<String> outputs : choose.list(0, 4, () -> names(1))) {
      Dyndep entry = new Dyndep(names(0), names(0), choose.flip());
      entries.put(outputs.get(0), entry);
      build.append("build" + paths("", outputs) + ": r || dd\n");
      text.append(choose.of("", "\n", "# note\n"))
          .append("build " + path(choose.of(outputs)) + paths("|", entry.outputs()))
          .append(": dyndep" + paths("|", entry.inputs()) + "\n")
          .append(entry.restat() ? "  restat = 1\n" : "");
    }
    Manifest manifest =
        Manifest.read("build.ninja", NAMES, BuildFolder.TOP, file -> build.toString());
    // A dyndep file has no variables.
    String plain = text.toString().replace("${dir}/", "d/").replace("$dir/", "d/");
    assertThat(Dyndep.read("dd", plain, manifest)).as(plain).isEqualTo(entries);
  }

  /** Prints a new edge, and adds what it stands for to a list. */
  private String edge(String inheritedFlags, List<Edge> edges) {
    List<String> out = names(1);
    List<String> implicitOut = names(0);
    List<String> in = names(0);
    List<String> implicitIn = names(0);
    BuildEdge.Files files =
        new BuildEdge.Files(
            Stream.concat(out.stream(), implicitOut.stream()).toList(),
            Stream.concat(in.stream(), implicitIn.stream()).toList(),
            names(0),
            names(0));
    String own = choose.flip() ? value() : null;
    String pool = choose.of("", "p", "console");
    String command =
        (own == null ? inheritedFlags : own)
            + ("<" + String.join("\n", in) + ">" + String.join(" ", out));
    edges.add(new Edge(files, command, pool));
    return choose.of("", "\n", "# a note $\n")
        + ("build" + paths("", out) + paths("|", implicitOut) + choose.of(":", " : ") + "r")
        + (paths("", in) + paths("|", implicitIn))
        + (paths("||", files.orderOnly()) + paths("|@", files.validations()) + "\n")
        + (own == null ? "" : choose.of(" ", "  # note\n    ") + binding("flags", own))
        + (pool.isEmpty() ? "" : "  pool = " + pool + "\n");
  }

  private String name() {
    return choose.of("", "d/") + choose.text(0, 4, AWKWARD) + ++names;
  }

  private List<String> names(int least) {
    return choose.list(least, 2, this::name);
  }

  private String value() {
    return choose.text(0, 8, AWKWARD + "|");
  }

  private String space() {
    return choose.of(" ", "  ", " $\n    ");
  }

  private String binding(String name, String value) {
    String escaped = value.replace("$", "$$").replace("b", choose.of("b", "$\n  b"));
    return name + choose.of("=", " = ") + escaped.replaceFirst("^ ", "\\$ ") + "\n";
  }

  private String path(String name) {
    String escaped = name.replaceAll("[$ :]", "\\$$0");
    return choose.of("", "", "./", "x/../")
        + (name.startsWith("d/")
            ? choose.of("d/", "d//", "$dir/", "${dir}/") + escaped.substring(2)
            : escaped);
  }

  private String paths(String sign, List<String> paths) {
    return (sign.isEmpty() || paths.isEmpty() ? "" : space() + sign)
        + paths.stream().map(name -> space() + path(name)).collect(joining());
  }
}
