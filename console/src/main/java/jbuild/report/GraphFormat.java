package jbuild.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jbuild.errors.Truncation;
import jbuild.print.Printable;
import jbuild.query.GraphView;
import org.jspecify.annotations.Nullable;

/** The formats of {@code --graph}, for Graphviz and Mermaid. Each job and each source is a node. */
public enum GraphFormat {
  DOT("digraph jbuild {\n  rankdir=LR;\n  node [fontname=\"sans-serif\"];\n", "}\n") {
    @Override
    String node(String id, List<String> label, GraphView.@Nullable Entry job) {
      String shape = job == null ? "plaintext" : job.job().rule().task() ? "ellipse" : "box";
      String text =
          label.stream()
              .map(line -> line.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;"))
              .collect(Collectors.joining("\\n"));
      return "%s [label=\"%s\", shape=%s];".formatted(id, text, shape);
    }

    @Override
    String arc(String from, String to, boolean orderOnly) {
      return from + " -> " + to + (orderOnly ? " [style=dashed];" : ";");
    }
  },
  MERMAID("flowchart LR\n", "") {
    @Override
    String node(String id, List<String> label, GraphView.@Nullable Entry job) {
      // Mermaid reads HTML, Markdown and formulas in a label, so each sign goes by its number.
      String text =
          label.stream()
              .map(
                  line ->
                      SIGN.matcher(line)
                          .replaceAll(sign -> "#" + (int) sign.group().charAt(0) + ";"))
              .collect(Collectors.joining("<br>"));
      return id
          + (job == null ? "[/\"%s\"/]" : job.job().rule().task() ? "([\"%s\"])" : "[\"%s\"]")
              .formatted(text);
    }

    @Override
    String arc(String from, String to, boolean orderOnly) {
      return from + (orderOnly ? " -.-> " : " --> ") + to;
    }
  };

  private static final Pattern SIGN = Pattern.compile("[\\p{Punct}&&[^/]]");

  private final String opening;
  private final String closing;

  GraphFormat(String opening, String closing) {
    this.opening = opening;
    this.closing = closing;
  }

  abstract String node(String id, List<String> label, GraphView.@Nullable Entry job);

  abstract String arc(String from, String to, boolean orderOnly);

  /**
   * The graph in this format. Sources with absolute names, such as the system's headers, are left
   * out.
   */
  public String of(GraphView graphView) {
    Map<GraphView.Entry, String> jobs = new HashMap<>();
    Map<String, String> sources = new HashMap<>();
    List<String> lines = new ArrayList<>();
    for (GraphView.Entry entry : graphView.entries()) {
      List<String> label = new ArrayList<>(Truncation.abridged(entry.job().outputs()));
      label.add(label.isEmpty() ? entry.name().target() : "(" + entry.name().rule() + ")");
      jobs.put(entry, "j" + jobs.size());
      lines.add(
          node(
              requireNonNull(jobs.get(entry)),
              label.stream().map(Printable::name).toList(),
              entry));
    }
    for (GraphView.Entry entry : graphView.entries()) {
      String id = requireNonNull(jobs.get(entry));
      for (String source :
          entry.sources().stream().filter(name -> !name.startsWith("/")).toList()) {
        if (sources.putIfAbsent(source, "s" + sources.size()) == null) {
          lines.add(
              node(requireNonNull(sources.get(source)), List.of(Printable.name(source)), null));
        }
        lines.add(arc(requireNonNull(sources.get(source)), id, false));
      }
      entry.needs().forEach(need -> lines.add(arc(requireNonNull(jobs.get(need)), id, false)));
      entry.after().forEach(first -> lines.add(arc(requireNonNull(jobs.get(first)), id, true)));
    }
    return lines.stream()
        .map(line -> "  " + line + "\n")
        .collect(Collectors.joining("", opening, closing));
  }
}
