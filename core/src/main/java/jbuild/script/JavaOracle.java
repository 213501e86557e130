package jbuild.script;

import java.util.Base64;
import jbuild.api.Oracle;
import jbuild.code.Fingerprint;
import jbuild.graph.Failure;
import jbuild.rules.Asker;
import jbuild.rules.Question;
import org.jspecify.annotations.Nullable;

/** An oracle in Java. */
record JavaOracle<Q, A>(
    UserCode code, String name, Question.Kind kind, Oracle.Answerer<Q, A> answerer)
    implements Oracle<Q, A>, Fingerprint.Answers {

  @Override
  public boolean isShared() {
    return kind == Question.Kind.SHARED;
  }

  @Override
  public String identity() {
    return "oracle " + name;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // It is what the answerer returned.
  A ask(Asker asker, Q question) {
    return (A)
        asker.ask(name, Base64.getEncoder().encodeToString(new Values(code).encode(question)));
  }

  Question toQuestion() {
    long hash = Fingerprint.ofAnswerer(answerer, code.program(), code.names()).hash();
    Values values = new Values(code);
    return new Question() {
      @Override
      public Kind kind() {
        return kind;
      }

      @Override
      public long fingerprint() {
        return hash;
      }

      @Override
      public boolean understands(String question) {
        try {
          decode(Base64.getDecoder().decode(question));
          return true;
        } catch (IllegalArgumentException e) {
          return false;
        }
      }

      @Override
      @SuppressWarnings({"unchecked", "NullAway"}) // It is what ask was given.
      public @Nullable Object answer(Asker asker, String question) {
        JavaContext context = new JavaContext(code, asker);
        return context.perform(
            () -> answerer.answer(context, (Q) decode(Base64.getDecoder().decode(question))));
      }

      @Override
      public byte[] encode(@Nullable Object answer) {
        try {
          return values.encode(answer);
        } catch (Mistake e) {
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
