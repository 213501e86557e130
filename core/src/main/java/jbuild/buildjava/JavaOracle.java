package jbuild.buildjava;

import java.util.Base64;
import java.util.Collection;
import java.util.List;
import jbuild.action.ActionContext;
import jbuild.action.OracleDefinition;
import jbuild.api.Oracle;
import jbuild.buildjava.bytecode.CodeFingerprint;
import jbuild.errors.Failure;
import org.jspecify.annotations.Nullable;

/** Implements the API's {@link Oracle}, and adapts the user's answerer to the graph. */
record JavaOracle<Q, A>(
    UserCode code, String name, OracleDefinition.Kind kind, Oracle.Answerer<Q, A> answerer)
    implements Oracle<Q, A>, CodeFingerprint.Answers {

  @Override
  public boolean isShared() {
    return kind == OracleDefinition.Kind.SHARED;
  }

  @Override
  public String storedKind() {
    return "jbuild.script.JavaOracle";
  }

  @Override
  public String identity() {
    return "oracle " + name;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // The stored answers are what the answerer returned.
  List<A> ask(ActionContext context, Collection<Q> questions) {
    return (List<A>)
        context.askAll(code.oracleName(name), questions.stream().map(this::storedForm).toList());
  }

  /**
   * The questions of an extension are texts, and are stored as they are so that messages can show
   * them.
   */
  private String storedForm(Q question) {
    return code.isExtension()
        ? (String) question
        : Base64.getEncoder().encodeToString(new OracleValues(code).encode(question));
  }

  private @Nullable Object questionOf(String stored) {
    return code.isExtension()
        ? stored
        : new OracleValues(code).decode(Base64.getDecoder().decode(stored));
  }

  OracleDefinition toDefinition() {
    long hash = code.fingerprintOfAnswerer(answerer);
    OracleValues values = new OracleValues(code);
    return new OracleDefinition() {
      @Override
      public Kind kind() {
        return kind;
      }

      @Override
      public long fingerprint() {
        return hash;
      }

      @Override
      public boolean isBuiltIn() {
        return code.isExtension();
      }

      @Override
      public boolean namesThePlace() {
        return code.isExtension();
      }

      @Override
      public boolean understands(String question) {
        try {
          questionOf(question);
          return true;
        } catch (IllegalArgumentException e) {
          return false;
        }
      }

      @Override
      @SuppressWarnings({"unchecked", "NullAway"}) // The question is what ask was given.
      public @Nullable Object answer(ActionContext context, String question) {
        JavaContext given = new JavaContext(code, context);
        return given.perform(() -> answerer.answer(given, (Q) questionOf(question)));
      }

      @Override
      public byte[] encode(@Nullable Object answer) {
        try {
          return values.encode(answer);
        } catch (ApiError e) {
          throw new Failure(e.getMessage() + ". For any other answer, declare it with shared.");
        }
      }

      @Override
      public @Nullable Object decode(byte[] bytes) {
        return values.decode(bytes);
      }
    };
  }
}
