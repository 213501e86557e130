package jbuild.rulejobs;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import org.jspecify.annotations.Nullable;

/** The oracles' answers as objects, which last as long as the code that gave them. */
final class OracleAnswers {
  private final Engine engine;
  private final Map<Key, Optional<Object>> held = new ConcurrentHashMap<>();
  private final Set<Key> wanted = new HashSet<>();

  OracleAnswers(Engine engine) {
    this.engine = engine;
  }

  boolean has(Key key) {
    return held.containsKey(key);
  }

  @Nullable Object get(Key key) {
    return requireNonNull(held.get(key)).orElse(null);
  }

  void put(Key key, @Nullable Object answer) {
    held.put(key, Optional.ofNullable(answer));
  }

  /** A key can be current while its object is gone. This has it looked at again. */
  boolean want(Key key) {
    boolean news = !has(key) && wanted.add(key);
    if (news && !engine.isRunning(key)) {
      engine.invalidate(key);
    }
    return news;
  }

  boolean isOwed(Key key) {
    return wanted.contains(key) && !has(key);
  }
}
