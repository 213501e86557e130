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

/**
 * Holds the oracles' answers as objects. They are dropped when the code that made them is replaced.
 */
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

  /**
   * Asks for an answer's object. A key can be current while its object is not in memory, so this
   * has the key checked again. Returns whether the request is new.
   */
  boolean want(Key key) {
    boolean isNew = !has(key) && wanted.add(key);
    if (isNew && !engine.isRunning(key)) {
      engine.recheck(key);
    }
    return isNew;
  }

  boolean isAwaited(Key key) {
    return wanted.contains(key) && !has(key);
  }
}
