package jbuild.buildjava;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import jbuild.action.ActionContext;
import jbuild.action.OracleDefinition;
import jbuild.api.Rule.Finder;
import jbuild.buildjava.bytecode.CodeFingerprint;
import jbuild.model.ComputedJob;
import jbuild.model.Rule;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Adapts the API's {@link Finder} to the graph, as a cached oracle whose answer is a list of jobs.
 */
record JavaJobFinder(UserCode code, String rule, Finder<?> answerer)
    implements CodeFingerprint.Answers {
  @Override
  public boolean isShared() {
    return false;
  }

  @Override
  public String storedKind() {
    return "job finder";
  }

  @Override
  public String identity() {
    return "jobs of " + rule;
  }

  String oracleName() {
    return OracleDefinition.BUILT_IN + "the jobs of " + Rule.title(rule, false);
  }

  @SuppressWarnings({
    "unchecked",
    "NullAway",
    "TypeParameterUnusedInFormals"
  }) // It is what the finder returned.
  <V> V valueOf(JavaJob job) {
    return (V) new OracleValues(code).decode(job.jobContext().job().value());
  }

  private List<ComputedJob> find(JavaContext context) throws Exception {
    OracleValues values = new OracleValues(code);
    Map<String, ComputedJob> jobs = new TreeMap<>();
    for (Map.Entry<String, ?> found : answerer.find(context).entrySet()) {
      String output = context.name(found.getKey());
      if (jobs.put(output, new ComputedJob(output, values.encode(found.getValue()))) != null) {
        throw new ApiError("two of the paths that were found are both " + output);
      }
    }
    return List.copyOf(jobs.values());
  }

  OracleDefinition toDefinition() {
    long hash = code.fingerprint(answerer).hash();
    return new OracleDefinition() {
      @Override
      public Kind kind() {
        return Kind.CACHED;
      }

      @Override
      public long fingerprint() {
        return hash;
      }

      @Override
      public boolean namesThePlace() {
        return code.isExtension();
      }

      @Override
      public boolean understands(String question) {
        return true;
      }

      @Override
      public Object answer(ActionContext context, String question) {
        JavaContext given = new JavaContext(code, context);
        return given.perform(() -> find(given));
      }

      @Override
      public byte[] encode(@Nullable Object answer) {
        List<?> jobs = (List<?>) requireNonNull(answer);
        Bytes.Out out = new Bytes.Out().number(jobs.size());
        jobs.stream()
            .map(ComputedJob.class::cast)
            .forEach(job -> out.text(job.output()).blob(job.value()));
        return out.toArray();
      }

      @Override
      public Object decode(byte[] bytes) {
        Bytes.In in = new Bytes.In(bytes);
        return IntStream.range(0, in.count())
            .mapToObj(i -> new ComputedJob(in.text(), in.blob()))
            .toList();
      }
    };
  }
}
