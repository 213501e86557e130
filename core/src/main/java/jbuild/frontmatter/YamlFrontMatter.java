package jbuild.frontmatter;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Reads front matter in YAML, and so also in JSON, which is a part of YAML. */
final class YamlFrontMatter {
  /** A limit on the values, since aliases can make a few lines stand for any number of them. */
  private static final int MOST_VALUES = 100_000;

  private static final int DEEPEST = 100;
  private static final List<String> FALSE_WORDS = List.of("no", "No", "NO", "off", "Off", "OFF");

  private final DelimitedBlock block;
  private final String format;
  private String subject = "the front matter";
  private int values;

  private YamlFrontMatter(DelimitedBlock block, String format) {
    this.block = block;
    this.format = format;
  }

  /**
   * Reads what stands between two lines of dashes, unless that is Markdown.
   *
   * @throws BadRequest with the line of a mistake
   */
  static Optional<FrontMatter> read(DelimitedBlock block) {
    YamlFrontMatter reader = new YamlFrontMatter(block, "YAML");
    Optional<Node> top;
    try {
      top = reader.compose();
    } catch (BadRequest e) {
      if (block.isMarkdown()) {
        return Optional.empty();
      }
      throw e;
    }
    // To YAML a heading is a comment, so headings alone give no node.
    boolean mayBeMarkdown =
        top.isEmpty() ? block.beginsWithBlankLine() : !(top.get() instanceof MappingNode);
    return mayBeMarkdown && block.isMarkdown() ? Optional.empty() : Optional.of(reader.fields(top));
  }

  /**
   * Reads a JSON object.
   *
   * @throws BadRequest with the line of a mistake
   */
  static FrontMatter readJson(DelimitedBlock block) {
    YamlFrontMatter reader = new YamlFrontMatter(block, "JSON");
    return reader.fields(reader.compose());
  }

  /** Reads a whole file, which may hold a list or a single value too. */
  static Object readData(DelimitedBlock block, String format) {
    YamlFrontMatter reader = new YamlFrontMatter(block, format);
    reader.subject = "the file";
    return reader.compose().map(top -> reader.value(top, 0)).orElse(Map.of());
  }

  private Optional<Node> compose() {
    LoadSettings settings = LoadSettings.builder().setMaxAliasesForCollections(MOST_VALUES).build();
    String invalid = subject + " is not valid " + format + ": ";
    try {
      return new Compose(settings).composeString(block.content());
    } catch (MarkedYamlEngineException e) {
      String cure =
          e.getProblem().startsWith("mapping values")
              ? " Put a text with a colon into quotes."
              : "";
      // In JSON the context is the whole object, which says little.
      boolean byContext = e.getContextMark().isPresent() && format.equals("YAML");
      throw place(byContext ? e.getContextMark() : e.getProblemMark())
          .error(invalid + e.getProblem() + "." + cure);
    } catch (YamlEngineException e) {
      throw block.place(1, 0).error(invalid + e.getMessage());
    }
  }

  private Place place(Optional<Mark> mark) {
    return mark.map(at -> block.place(at.getLine() + 1, at.getColumn() + 1))
        .orElse(block.place(1, 0));
  }

  private FrontMatter fields(Optional<Node> top) {
    if (top.isEmpty()) {
      return new FrontMatter(Map.of(), Map.of(), block.body());
    }
    if (!(top.get() instanceof MappingNode mapping)) {
      throw place(top.get().getStartMark())
          .error(
              "front matter must be lines of \"name: value\". For a thematic break, put a blank line after the dashes.");
    }
    Map<String, Place> places = new HashMap<>();
    return new FrontMatter(map(mapping, 0, places), places, block.body());
  }

  /**
   * Converts a mapping. Its own keys win over those that it merges, and an earlier merge over a
   * later one.
   */
  private Map<String, Object> map(MappingNode mapping, int depth, Map<String, Place> places) {
    Map<String, Object> own = new TreeMap<>();
    Map<String, Object> merged = new TreeMap<>();
    for (NodeTuple entry : mapping.getValue()) {
      Place at = place(entry.getKeyNode().getStartMark());
      if (!(entry.getKeyNode() instanceof ScalarNode key)) {
        throw at.error(
            "a name in front matter must be text. Put a value that begins with { into quotes.");
      }
      Node node = entry.getValueNode();
      List<Node> sources = node instanceof SequenceNode list ? list.getValue() : List.of(node);
      if (key.isPlain()
          && key.getValue().equals("<<")
          && sources.stream().allMatch(MappingNode.class::isInstance)) {
        for (Node source : sources) {
          count(source, depth + 1);
          Map<String, Place> theirs = new HashMap<>();
          map((MappingNode) source, depth + 1, theirs).forEach(merged::putIfAbsent);
          theirs.forEach(places::putIfAbsent);
        }
      } else if (own.put(key.getValue(), field(key.getValue(), node, depth + 1)) == null) {
        places.put(key.getValue(), at);
      } else {
        throw at.error(subject + " has \"" + key.getValue() + "\" twice.");
      }
    }
    merged.putAll(own);
    return merged;
  }

  /**
   * Converts a field's value. Site generators follow YAML 1.1, where "no" is false; but in {@code
   * lang} it means Norwegian.
   */
  private Object field(String name, Node node, int depth) {
    Object value = value(node, depth);
    return node instanceof ScalarNode scalar
            && scalar.isPlain()
            && FALSE_WORDS.contains(scalar.getValue())
            && !name.equalsIgnoreCase("lang")
        ? Fields.falseWord(scalar.getValue())
        : value;
  }

  private void count(Node node, int depth) {
    if (depth > DEEPEST || ++values > MOST_VALUES) {
      throw place(node.getStartMark())
          .error("front matter can hold %d values, %d deep.".formatted(MOST_VALUES, DEEPEST));
    }
  }

  private Object value(Node node, int depth) {
    count(node, depth);
    if (node instanceof MappingNode mapping) {
      return map(mapping, depth, new HashMap<>());
    }
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream().map(item -> value(item, depth + 1)).toList();
    }
    ScalarNode scalar = (ScalarNode) node;
    return switch (scalar.isPlain() ? scalar.getValue() : "quoted") {
      case "true", "True", "TRUE" -> true;
      case "false", "False", "FALSE" -> false;
      case "null", "Null", "NULL", "~" -> "";
      default -> scalar.getValue();
    };
  }
}
