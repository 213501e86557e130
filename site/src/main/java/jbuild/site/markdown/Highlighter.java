package jbuild.site.markdown;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import javax.swing.text.Segment;
import jbuild.mustache.TemplateCompiler;
import org.fife.ui.rsyntaxtextarea.Token;
import org.fife.ui.rsyntaxtextarea.TokenMaker;
import org.fife.ui.rsyntaxtextarea.TokenMakerFactory;
import org.fife.ui.rsyntaxtextarea.TokenTypes;
import org.jspecify.annotations.Nullable;

/** Colours code with RSyntaxTextArea's lexers, which need no screen. */
final class Highlighter {
  /** Each lexer's type, and then the names that a fence may give for it. */
  private static final String LANGUAGES =
      """
      asm asm nasm x86asm
      bat bat batch cmd
      c c h objc
      clojure clojure clj edn
      cpp cpp c++ cc cxx hpp cuda glsl
      cs cs c# csharp
      css css
      d d
      dart dart
      delphi delphi pascal
      dockerfile dockerfile docker
      fortran fortran f90
      golang go golang
      groovy groovy gradle
      handlebars handlebars hbs mustache
      html html htm vue svelte liquid jinja jinja2 tera erb
      ini ini toml cfg conf
      java java
      javascript javascript js jsx mjs cjs
      jshintrc json jsonc json5 jsonl
      kotlin kotlin kt kts
      latex latex tex
      less less scss sass
      lisp lisp elisp scheme
      lua lua
      makefile makefile make mk
      markdown markdown md
      perl perl pl
      php php
      powershell powershell ps1 pwsh
      properties properties env
      proto proto protobuf
      python python py python3
      ruby ruby rb
      rust rust rs
      scala scala
      sql sql mysql postgresql sqlite
      tcl tcl
      typescript typescript ts tsx
      unix sh bash shell zsh ksh fish console
      vb vb vbnet
      vhdl vhdl
      xml xml svg xsl plist
      yaml yaml yml
      """;

  private static final Map<String, String> TYPES = new HashMap<>();

  /** A lexer has state, and is costly to make. */
  private static final Map<String, Queue<TokenMaker>> IDLE = new ConcurrentHashMap<>();

  static {
    LANGUAGES
        .lines()
        .map(line -> line.split(" ", -1))
        .forEach(
            words -> Stream.of(words).skip(1).forEach(name -> TYPES.put(name, "text/" + words[0])));
  }

  private Highlighter() {}

  /** Returns code as HTML. In a language that is not known it is only escaped. */
  static String html(String language, String code) {
    if (language.equals("diff") || language.equals("patch")) {
      return diff(code);
    }
    String type = TYPES.get(language);
    if (type == null) {
      return TemplateCompiler.escape(code);
    }
    Queue<TokenMaker> idle = IDLE.computeIfAbsent(type, unused -> new ConcurrentLinkedQueue<>());
    TokenMaker lexer = Objects.requireNonNullElseGet(idle.poll(), () -> newLexer(type));
    // PHP's lexer begins in HTML, but a snippet seldom has the tag that leaves that.
    String prelude = language.equals("php") && !code.contains("<?") ? "<?php " : "";
    try {
      String html = html(lexer, prelude, code);
      idle.add(lexer);
      return html;
    } catch (RuntimeException e) {
      // Colours are not worth a page.
      return TemplateCompiler.escape(code);
    }
  }

  private static synchronized TokenMaker newLexer(String type) {
    return TokenMakerFactory.getDefaultInstance().getTokenMaker(type);
  }

  private static String html(TokenMaker lexer, String prelude, String code) {
    StringBuilder html = new StringBuilder(code.length() * 2);
    int state =
        prelude.isEmpty()
            ? TokenTypes.NULL
            : lexer.getLastTokenTypeOnLine(
                new Segment(prelude.toCharArray(), 0, prelude.length()), TokenTypes.NULL);
    char[] all = code.toCharArray();
    for (int start = 0; start < all.length; ) {
      int newline = code.indexOf('\n', start);
      int end = newline < 0 ? all.length : newline;
      int done = start;
      for (Token token = lexer.getTokenList(new Segment(all, start, end - start), state, start);
          token != null;
          token = token.getNextToken()) {
        state = token.getType();
        // The text always comes from the code, so that a lexer's slip cannot change it.
        int stop = token.isPaintable() ? Math.min(end, token.getEndOffset()) : done;
        if (stop > done) {
          append(html, classOf(state), code.substring(done, stop));
          done = stop;
        }
      }
      start = Math.min(end + 1, all.length);
      append(html, null, code.substring(done, start));
    }
    return html.toString();
  }

  private static String diff(String code) {
    StringBuilder html = new StringBuilder();
    for (String line : code.split("(?<=\n)", -1)) {
      append(
          html,
          line.startsWith("+")
              ? "added"
              : line.startsWith("-") ? "removed" : line.startsWith("@@") ? "comment" : null,
          line);
    }
    return html.toString();
  }

  private static void append(StringBuilder html, @Nullable String style, String text) {
    if (style == null) {
      html.append(TemplateCompiler.escape(text));
    } else {
      html.append("<span class=\"hl-")
          .append(style)
          .append("\">")
          .append(TemplateCompiler.escape(text))
          .append("</span>");
    }
  }

  private static @Nullable String classOf(int type) {
    return switch (type) {
      case TokenTypes.COMMENT_EOL,
          TokenTypes.COMMENT_MULTILINE,
          TokenTypes.COMMENT_DOCUMENTATION,
          TokenTypes.COMMENT_KEYWORD,
          TokenTypes.COMMENT_MARKUP,
          TokenTypes.MARKUP_COMMENT ->
          "comment";
      case TokenTypes.RESERVED_WORD, TokenTypes.RESERVED_WORD_2, TokenTypes.MARKUP_TAG_NAME ->
          "keyword";
      case TokenTypes.LITERAL_BOOLEAN,
          TokenTypes.LITERAL_NUMBER_DECIMAL_INT,
          TokenTypes.LITERAL_NUMBER_FLOAT,
          TokenTypes.LITERAL_NUMBER_HEXADECIMAL,
          TokenTypes.MARKUP_ENTITY_REFERENCE ->
          "number";
      case TokenTypes.LITERAL_STRING_DOUBLE_QUOTE,
          TokenTypes.LITERAL_CHAR,
          TokenTypes.LITERAL_BACKQUOTE,
          TokenTypes.REGEX,
          TokenTypes.MARKUP_TAG_ATTRIBUTE_VALUE,
          TokenTypes.ERROR_STRING_DOUBLE ->
          "string";
      case TokenTypes.DATA_TYPE, TokenTypes.VARIABLE, TokenTypes.MARKUP_TAG_ATTRIBUTE -> "type";
      case TokenTypes.FUNCTION,
          TokenTypes.ANNOTATION,
          TokenTypes.PREPROCESSOR,
          TokenTypes.MARKUP_DTD,
          TokenTypes.MARKUP_PROCESSING_INSTRUCTION ->
          "function";
      default -> null;
    };
  }
}
