package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.util.Set;
import java.util.stream.Stream;
import jbuild.model.RuleSetting;
import org.junit.jupiter.api.Test;

class RuleSettingsTest {
  /** The keys for which the API has another word, and Ninja's, for which it has none. */
  private static final Set<RuleSetting<?>> SET_OTHERWISE =
      Set.of(RuleSetting.LISTS, RuleSetting.READY, RuleSetting.LISTED_JOBS, RuleSetting.TARGET);

  @Test
  void everyKeyHasAMethodOfItsNameInTheApi() {
    assertThat(Stream.of(jbuild.api.Rule.class.getMethods()).map(Method::getName))
        .containsAll(
            RuleSetting.all().stream()
                .filter(key -> !SET_OTHERWISE.contains(key))
                .map(RuleSetting::word)
                .toList());
  }
}
