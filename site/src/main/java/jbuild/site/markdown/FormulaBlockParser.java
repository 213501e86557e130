package jbuild.site.markdown;

import org.commonmark.node.Block;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.parser.SourceLine;
import org.commonmark.parser.block.AbstractBlockParser;
import org.commonmark.parser.block.BlockContinue;
import org.commonmark.parser.block.BlockStart;
import org.commonmark.parser.block.MatchedBlockParser;
import org.commonmark.parser.block.ParserState;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lines between two lines of {@code $$}, which could otherwise be taken for a list or a
 * heading. It gives the block that a fence with the language "math" does.
 */
final class FormulaBlockParser extends AbstractBlockParser {
  static final String LANGUAGE = "math";

  private final FencedCodeBlock block = new FencedCodeBlock();
  private final StringBuilder tex = new StringBuilder();
  private boolean closed;

  static @Nullable BlockStart tryStart(ParserState state, MatchedBlockParser matched) {
    CharSequence line = state.getLine().getContent();
    int start = state.getNextNonSpaceIndex();
    boolean opens =
        state.getIndent() < 4
            && line.charAt(start) == '$'
            && line.toString().strip().endsWith("$$")
            && line.subSequence(start, line.length()).toString().strip().length() == 2;
    // Such a line may also end a formula that began within the paragraph above.
    boolean closes =
        opens && (matched.getParagraphLines().getContent().split("\\$\\$", -1).length & 1) == 0;
    return opens && !closes
        ? BlockStart.of(new FormulaBlockParser()).atIndex(line.length())
        : BlockStart.none();
  }

  @Override
  public Block getBlock() {
    return block;
  }

  @Override
  public @Nullable BlockContinue tryContinue(ParserState state) {
    return closed ? BlockContinue.none() : BlockContinue.atIndex(state.getIndex());
  }

  @Override
  public void addLine(SourceLine line) {
    String text = line.getContent().toString().stripTrailing();
    closed = text.endsWith("$$");
    tex.append(text, 0, text.length() - (closed ? 2 : 0)).append('\n');
  }

  @Override
  public void closeBlock() {
    block.setInfo(LANGUAGE);
    block.setLiteral(tex.toString().strip());
  }
}
