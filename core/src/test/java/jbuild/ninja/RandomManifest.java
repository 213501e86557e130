package jbuild.ninja;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A random Ninja file, with sources for it. Every command notes in "log" that it ran. */
final class RandomManifest {
  private static final String RULES =
      """
      salt = top
      pool narrow
        depth = 1
      rule sum
        command = echo $id >> log; for o in $out $also; do (echo $salt $version; cat /dev/null $in $reads) | cksum > "$$o"; done
      rule stamp
        command = echo $id >> log; (echo $version; cat /dev/null $in $reads) | cksum > $id.side; touch $out $also
      rule gentle
        command = echo $id >> log; (echo $version; cat /dev/null $in $reads) | cksum | cut -c2 | tr 0-9 aaaaabbbbb > $id.new; $
            for o in $out $also; do cmp -s $id.new "$$o" || cp $id.new "$$o"; done
        restat = 1
      rule compile
        command = echo $id >> log; h=$$(head -n1 $source); echo $id: $$h > $id.d; $
            for o in $out $also; do (echo $version; cat $in $reads $$h) | grep -v comment | cksum > "$$o"; done
        depfile = $id.d
      rule respond
        command = echo $id >> log; for o in $out $also; do cat $id.rsp $in $reads | cksum > "$$o"; done
        rspfile = $id.rsp
        rspfile_content = $in_newline $version
      """;

  /** A file that edges can use, and the files whose content it stands for. */
  private record Node(String path, List<String> contents) {}

  final List<String> sources = List.of("a.c", "b.c", "dir/c.c", "x.h", "y.h");
  final List<String> outputs = new ArrayList<>();
  private final Random random;
  private final List<Node> nodes = new ArrayList<>();
  private final List<String> statements = new ArrayList<>();
  private final List<Integer> versions = new ArrayList<>();

  RandomManifest(Random random) {
    this.random = random;
    sources.forEach(source -> nodes.add(new Node(source, List.of(source))));
    for (int i = random.nextInt(8); i < 14; i++) {
      statements.add(edge("e" + i));
      versions.add(0);
    }
  }

  private List<Node> some(int most) {
    return random
        .ints(random.nextInt(most + 1), 0, nodes.size())
        .distinct()
        .mapToObj(nodes::get)
        .toList();
  }

  private static String paths(List<Node> some) {
    return some.stream()
        .map(node -> " " + node.path.replace(" ", "$ "))
        .collect(Collectors.joining());
  }

  private String edge(String id) {
    String rule =
        List.of("sum", "stamp", "gentle", "compile", "respond", "phony").get(random.nextInt(6));
    String source = sources.get(random.nextInt(3));
    List<Node> explicit =
        some(2).stream()
            .filter(node -> rule.equals("phony") || node.contents.contains(node.path))
            .toList();
    List<Node> implicit = some(2);
    String inputs =
        " ./"
            + source
            + paths(explicit)
            + " |"
            + paths(implicit)
            + " ||"
            + paths(some(1))
            + " |@"
            + paths(some(1));
    List<String> contents =
        Stream.concat(explicit.stream(), implicit.stream())
            .flatMap(node -> node.contents.stream())
            .distinct()
            .toList();
    if (rule.equals("phony")) {
      nodes.add(new Node(id, contents));
      return "build " + id + ": phony" + inputs + "\n";
    }
    boolean single = rule.equals("compile") || random.nextBoolean();
    List<String> made =
        rule.equals("compile")
            ? List.of(id)
            : single ? List.of("o/" + id + " x") : List.of(id, "o/p/" + id);
    made.forEach(
        name -> nodes.add(new Node(name, List.of(rule.equals("stamp") ? id + ".side" : name))));
    outputs.addAll(made);
    return "build "
        + made.get(0).replace(" ", "$ ")
        + (single ? "" : " | " + made.get(1))
        + ": "
        + rule
        + inputs
        + "\n"
        + "  id = "
        + id
        + "\n  source = "
        + source
        + "\n"
        + (single ? "" : "  also = " + made.get(1) + "\n")
        + "  reads ="
        + contents.stream().map(name -> " '" + name + "'").collect(Collectors.joining())
        + "\n"
        + (rule.equals("compile") && random.nextBoolean() ? "  deps = gcc\n" : "")
        + (rule.equals("stamp") && random.nextBoolean() ? "  restat = 1\n" : "")
        + (random.nextInt(4) == 0 ? "  pool = narrow\n" : "");
  }

  void changeACommand() {
    versions.set(random.nextInt(versions.size()), random.nextInt(3));
  }

  /** A text for a source, whose first line names the header that it includes. */
  String source() {
    return (random.nextBoolean() ? "x.h\n" : "y.h\n")
        + random.nextInt(3)
        + "\ncomment "
        + random.nextInt(3)
        + "\n";
  }

  Map<String, String> files() {
    List<StringBuilder> texts =
        List.of(
            new StringBuilder(RULES + "include b.ninja\nsubninja c.ninja\n"),
            new StringBuilder(),
            new StringBuilder("salt = $salt ${salt}2\n"));
    for (int i = 0; i < statements.size(); i++) {
      texts
          .get(i % 3)
          .append(statements.get(i))
          .append("  version = ")
          .append(versions.get(i))
          .append("\n");
    }
    return Map.of(
        "build.ninja",
        texts.get(0).toString(),
        "b.ninja",
        texts.get(1).toString(),
        "c.ninja",
        texts.get(2).toString());
  }
}
