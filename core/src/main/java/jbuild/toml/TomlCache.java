package jbuild.toml;

import java.util.HashMap;
import java.util.Map;
import jbuild.snapshot.Section;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;

/**
 * The TOML files of one reading of the build files. A text that the snapshot has is not parsed
 * again.
 */
public final class TomlCache {
  private static final String SECTION = "toml";

  private final Section saved;

  /** The trees by their texts. */
  private final Map<String, TomlTree> trees = new HashMap<>();

  public TomlCache(Snapshot snapshot) {
    saved = snapshot.section(SECTION);
  }

  TomlTree parse(String text, String file) {
    Bytes.In in = saved.get(text);
    TomlTree tree = in == null ? TomlTree.Parser.parse(text, file) : TomlTree.read(in);
    trees.put(text, tree);
    return tree;
  }

  /** Writes the files that were read into a snapshot. */
  public void save(SnapshotWriter out) {
    out.section(SECTION);
    trees.forEach((text, tree) -> out.add(text, tree.write(new Bytes.Out())));
  }
}
