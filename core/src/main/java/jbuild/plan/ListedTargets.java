package jbuild.plan;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jbuild.files.Names;
import jbuild.model.ListedJob;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import org.jspecify.annotations.Nullable;

/**
 * Finds the targets of included Ninja files, which other build files call FOLDER:TARGET. For any
 * thread.
 */
final class ListedTargets {
  private final List<Rule> rules;
  private final Names names;
  private @Nullable Map<String, Input> byName;

  ListedTargets(Collection<Rule> all, Names names) {
    this.rules =
        all.stream()
            .filter(rule -> !rule.folder().isTop() && !rule.get(RuleSetting.LISTED_JOBS).isEmpty())
            .toList();
    this.names = names;
  }

  /**
   * Returns a phony target as a task and any other as its file, or null if the text names neither.
   */
  @Nullable Input find(String text) {
    return rules.isEmpty() || text.indexOf(':') < 0 ? null : index().get(text);
  }

  private synchronized Map<String, Input> index() {
    if (byName == null) {
      byName = new HashMap<>();
      for (Rule rule : rules) {
        for (ListedJob job : rule.get(RuleSetting.LISTED_JOBS)) {
          for (String output : job.outputs()) {
            String name = rule.folder().qualify(names.from(rule.folder().name(), output));
            byName.put(name, job.isAlias() ? new Input.Task(name) : new Input.Named(output));
          }
        }
      }
    }
    return byName;
  }
}
