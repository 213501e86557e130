package jbuild.store;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import jbuild.graph.Key;
import jbuild.graph.Trace;
import jbuild.graph.Traces;
import org.jspecify.annotations.Nullable;

/** The graph's traces, one row a key. */
public final class StoredTraces implements Traces {
  private final Table<Trace> table;

  /** Opens the store's table of traces. */
  public StoredTraces(Store store) {
    table = store.table("traces", new TraceCodec());
  }

  @Override
  public @Nullable Trace get(Key key) {
    return table.get(key.kind() + key.name());
  }

  @Override
  public void put(Key key, Trace trace) {
    table.put(key.kind() + key.name(), trace);
  }

  @Override
  public void remove(Key key) {
    table.remove(key.kind() + key.name());
  }

  /** Writes one dependency. */
  public static void write(Trace.Dependency dependency, Bytes.Out out) {
    out.number(dependency.key().kind()).text(dependency.key().name());
    out.number(2L * dependency.group() + (dependency.orderOnly() ? 1 : 0)).hash(dependency.seen());
  }

  /** Reads one dependency, whose key goes through a function that may give an equal one. */
  public static Trace.Dependency read(Bytes.In in, UnaryOperator<Key> shared) {
    Key key = shared.apply(new Key((char) in.count(), in.text()));
    int group = in.count();
    return new Trace.Dependency(key, group / 2, group % 2 == 1, in.hash());
  }

  private static final class TraceCodec implements Codec<Trace> {
    /** A status is stored as its position here. */
    private static final List<Trace.Status> STATUSES =
        List.of(
            Trace.Status.SOUND,
            Trace.Status.UNFINISHED,
            Trace.Status.DISTURBED,
            Trace.Status.DISCARDED);

    /** Thousands of jobs name the same headers. */
    private final Map<Key, Key> keys = new HashMap<>();

    @Override
    public void write(Trace trace, Bytes.Out out) {
      out.number(STATUSES.indexOf(trace.status())).hash(trace.signature()).hash(trace.value());
      out.number(trace.began()).number(trace.millis()).number(trace.dependencies().size());
      for (Trace.Dependency dependency : trace.dependencies()) {
        StoredTraces.write(dependency, out);
      }
    }

    @Override
    public Trace read(Bytes.In in) {
      Trace.Status status = STATUSES.get(in.count());
      long signature = in.hash();
      long value = in.hash();
      long began = in.number();
      int millis = in.count();
      Trace.Dependency[] dependencies = new Trace.Dependency[in.count()];
      for (int i = 0; i < dependencies.length; i++) {
        dependencies[i] = StoredTraces.read(in, key -> keys.computeIfAbsent(key, same -> same));
      }
      return new Trace(status, signature, value, began, millis, List.of(dependencies));
    }
  }
}
