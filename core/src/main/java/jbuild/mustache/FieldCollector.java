package jbuild.mustache;

import com.samskivert.mustache.BasicCollector;
import com.samskivert.mustache.Mustache;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.frontmatter.Fields;
import org.jspecify.annotations.Nullable;

/**
 * Lets Mustache look into the values of {@link Fields}, without calling any method by reflection.
 */
public final class FieldCollector extends BasicCollector {
  @Override
  public @Nullable Iterator<?> toIterator(Object value) {
    return Fields.isFalseWord(value) ? Collections.emptyIterator() : super.toIterator(value);
  }

  @Override
  public Mustache.@Nullable VariableFetcher createFetcher(Object context, String name) {
    return context instanceof Map<?, ?>
        ? (map, key) ->
            MAP_FETCHER.get(
                map, Objects.requireNonNullElse(Fields.keyFor((Map<?, ?>) map, key), key))
        : super.createFetcher(context, name);
  }

  @Override
  public <K, V> Map<K, V> createFetcherCache() {
    return new ConcurrentHashMap<>();
  }
}
