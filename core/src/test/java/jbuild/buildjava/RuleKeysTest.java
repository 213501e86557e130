package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.model.RuleKey;
import org.junit.jupiter.api.Test;

class RuleKeysTest {
  /** The keys for which the API has another word, and Ninja's, for which it has none. */
  private static final Set<RuleKey<?>> SET_OTHERWISE =
      Set.of(RuleKey.LISTS, RuleKey.READY, RuleKey.LISTED_JOBS);

  @Test
  void everyKeyHasAMethodOfItsNameInTheApi() {
    assertThat(Stream.of(jbuild.api.Rule.class.getMethods()).map(Method::getName))
        .containsAll(
            RuleKey.all().stream()
                .filter(key -> !SET_OTHERWISE.contains(key))
                .map(RuleKey::word)
                .toList());
  }
}
