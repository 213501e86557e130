package jbuild.site.markdown;

import org.commonmark.node.CustomNode;

/** Mathematics in TeX's notation, which the browser sets. */
final class Formula extends CustomNode {
  final String tex;

  /** Whether it stands on a line of its own. */
  final boolean display;

  Formula(String tex, boolean display) {
    this.tex = tex;
    this.display = display;
  }
}
