package jbuild.site.markdown;

import java.util.Set;
import org.commonmark.parser.beta.InlineContentParser;
import org.commonmark.parser.beta.InlineContentParserFactory;
import org.commonmark.parser.beta.InlineParserState;
import org.commonmark.parser.beta.ParsedInline;
import org.commonmark.parser.beta.Position;
import org.commonmark.parser.beta.Scanner;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code $…$} and {@code $$…$$} within a paragraph. So that prices and shell variables stay
 * text, a single dollar must touch the formula on both sides, and the last must not touch a word or
 * a number.
 */
final class FormulaParser implements InlineContentParserFactory, InlineContentParser {
  @Override
  public Set<Character> getTriggerCharacters() {
    return Set.of('$');
  }

  @Override
  public InlineContentParser create() {
    return this;
  }

  @Override
  public @Nullable ParsedInline tryParse(InlineParserState state) {
    Scanner scanner = state.scanner();
    int before = scanner.peekPreviousCodePoint();
    int dollars = scanner.matchMultiple('$');
    // GitHub also has $`…`$, within which nothing ends the formula early.
    boolean quoted = dollars == 1 && scanner.next('`');
    boolean plain = dollars == 1 && !quoted;
    if (dollars > 2
        || before == '$'
        || (plain && (isWordPart(before) || Character.isWhitespace(scanner.peek())))) {
      return ParsedInline.none();
    }
    Position start = scanner.position();
    String closing = quoted ? "`$" : "$".repeat(dollars);
    while (scanner.hasNext()) {
      Position end = scanner.position();
      int last = scanner.peekPreviousCodePoint();
      if (scanner.next(closing)) {
        String tex = scanner.getSource(start, end).getContent();
        boolean isText =
            tex.isBlank()
                || (plain && (Character.isWhitespace(last) || isWordPart(scanner.peekCodePoint())));
        return isText
            ? ParsedInline.none()
            : ParsedInline.of(new Formula(tex, dollars == 2), scanner.position());
      } else if (!quoted && scanner.peek() == '`') {
        break;
      }
      scanner.next('\\');
      scanner.next();
    }
    return ParsedInline.none();
  }

  private static boolean isWordPart(int character) {
    return character < 128 && Character.isLetterOrDigit(character);
  }
}
