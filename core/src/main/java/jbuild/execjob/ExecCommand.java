package jbuild.execjob;

import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import jbuild.errors.Abandoned;
import jbuild.errors.Place;
import jbuild.model.Origin;
import jbuild.model.RuleSetting;
import jbuild.process.Tracer;
import jbuild.rulebuilder.DefinitionBuilder;
import jbuild.rulebuilder.RuleBuilder;
import jbuild.shell.CommandTemplate;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * The command that follows {@code -x}.
 *
 * @param text the command for the shell, which is also its job's id
 * @param whyUntraced why it cannot be traced on this system, or null if it can
 */
public record ExecCommand(String text, @Nullable String whyUntraced) {
  private static final Place COMMAND_LINE = new Place("the command line", 0, 0);

  /** Declares the task that runs some words. A single word is a script, and others are quoted. */
  public static ExecCommand declare(List<String> words, Path folder, DefinitionBuilder definition) {
    String text =
        words.size() == 1
            ? words.get(0)
            : words.stream().map(CommandTemplate::quote).collect(Collectors.joining(" "));
    String whyUntraced;
    try {
      whyUntraced = Tracer.whyUnavailable(folder);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Abandoned();
    }
    definition.gitignore(true);
    definition.add(
        new RuleBuilder("exec", COMMAND_LINE, true)
            .set(RuleSetting.TARGET, text)
            .set(RuleSetting.RUN, List.of(Template.plain(text, COMMAND_LINE)))
            .set(RuleSetting.ONCE, true)
            .set(RuleSetting.TRACE, whyUntraced == null)
            .build(new Origin("", new TreeMap<>())));
    return new ExecCommand(text, whyUntraced);
  }
}
