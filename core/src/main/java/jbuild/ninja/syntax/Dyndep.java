package jbuild.ninja.syntax;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;

/** The outputs and inputs that a dyndep file adds to one edge while the build runs. */
public record Dyndep(List<String> outputs, List<String> inputs, boolean restat) {
  /** What is added to an edge that has no such file. */
  public static final Dyndep NOTHING = new Dyndep(List.of(), List.of(), false);

  /**
   * Reads a dyndep file: its entries, by the ids of their edges.
   *
   * @throws BadRequest at the first mistake
   */
  public static Map<String, Dyndep> read(String file, String text, Manifest manifest) {
    NinjaLexer in = new NinjaLexer(file, text);
    Place first = in.nextStatement() ? in.place() : new Place(file, 1, 0);
    if (!in.take("ninja_dyndep_version")
        || !in.value().fill(name -> "", first).matches("1(\\.0)?(\\D.*)?")) {
      throw first.error("a dyndep file must begin with ninja_dyndep_version = 1.");
    }
    Map<String, Dyndep> entries = new HashMap<>();
    while (in.nextStatement()) {
      Place place = in.place();
      Function<List<NinjaString>, List<String>> named =
          paths ->
              NinjaParser.fill(paths, name -> "", place).stream().map(manifest::nameOf).toList();
      in.expect("build");
      List<String> subject = named.apply(in.paths());
      BuildEdge edge = subject.size() == 1 ? manifest.maker(subject.get(0)) : null;
      if (edge == null
          || !edge.has("dyndep")
          || !manifest.nameOf(edge.path("dyndep")).equals(file)) {
        throw place.error(
            "this must name one output of a build statement that has dyndep = " + file + ".");
      }
      List<String> outputs = named.apply(in.pathsAfter("|"));
      in.expect(":");
      in.expect("dyndep");
      List<String> inputs = named.apply(in.pathsAfter("|"));
      in.endLine();
      boolean restat = false;
      while (in.nextBinding()) {
        in.expect("restat");
        restat = !in.value().fill(name -> "", place).isEmpty();
      }
      for (String output : outputs) {
        if (manifest.maker(output) != null) {
          throw place.error("two build statements make " + output + ".");
        }
      }
      if (entries.put(edge.id(), new Dyndep(outputs, inputs, restat)) != null) {
        throw place.error("there is a statement for " + edge.id() + " already.");
      }
    }
    return entries;
  }
}
