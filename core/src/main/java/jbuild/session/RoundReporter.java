package jbuild.session;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.event.Event;
import jbuild.graph.Key;
import jbuild.graph.Problem;
import jbuild.history.JobHistory;
import jbuild.keys.Keys;
import jbuild.model.Rule;
import jbuild.model.RuleSetting;
import jbuild.plan.Plan;
import jbuild.query.IdleRules;
import jbuild.run.JobFailure;
import jbuild.text.Template;
import jbuild.track.LintCheck;
import jbuild.track.UnstableInputs;
import org.jspecify.annotations.Nullable;

/** Tells the user how each round ended, unless it did nothing and ended as the one before. */
final class RoundReporter {
  private final UnstableInputs unstableInputs;
  private final JobHistory history;
  private final @Nullable LintCheck lint;
  private final RoundCounter counter;
  private final FailureRechecks retries;
  private final boolean watching;
  private final Set<String> idleRules = new HashSet<>();

  /** The error for which the last round could not begin, or null. */
  private @Nullable String refusal;

  private boolean mustReport = true;

  RoundReporter(
      RoundCounter counter,
      FailureRechecks retries,
      UnstableInputs unstableInputs,
      JobHistory history,
      @Nullable LintCheck lint,
      boolean watching) {
    this.unstableInputs = unstableInputs;
    this.history = history;
    this.lint = lint;
    this.counter = counter;
    this.retries = retries;
    this.watching = watching;
  }

  /** Makes sure that the next round is reported, even if it finds nothing to do. */
  void expectNews() {
    mustReport = true;
  }

  RoundResult refuse(BadRequest cause, long start) {
    String message = requireNonNull(cause.getMessage());
    if (mustReport || counter.eventful() || !message.equals(refusal)) {
      counter.on(new Event.BuildError(message));
      counter.finishRound(false, List.of(), start);
    }
    refusal = message;
    mustReport = false;
    return RoundResult.BAD_REQUEST;
  }

  RoundResult report(
      Plan plan,
      IdleRules finder,
      ErrorMessages messages,
      boolean anyTargets,
      List<Problem> problems,
      long start) {
    boolean interrupted = Thread.currentThread().isInterrupted();
    int findings = lint == null ? 0 : lint.findings();

    if (mustReport || refusal != null || counter.eventful() || retries.differsFrom(problems)) {
      if (!anyTargets) {
        counter.warn(
            "there is nothing to build by default. Name a target: jbuild --list shows them.");
      }
      List<Rule> idle = finder.find();
      idle.stream()
          .filter(rule -> idleRules.add(rule.name()))
          .forEach(rule -> warnIdle(finder, rule));
      idleRules.retainAll(idle.stream().map(Rule::name).collect(Collectors.toSet()));
      history.warnings().show(counter, mustReport || refusal != null);
      problems.stream()
          .filter(problem -> !repeatsAJob(problem, problems))
          .flatMap(problem -> eventsFor(problem, messages))
          .distinct()
          .forEach(counter::on);
      if (mustReport || refusal != null) {
        counter.on(new Event.Printed(() -> history.printed(plan)));
      }
      if (!watching) {
        unstableInputs.take().forEach((job, input) -> warnDisturbed(job, input, messages));
      }
      if (findings > 0) {
        counter.on(
            new Event.BuildError(
                "--lint has found "
                    + findings
                    + (findings == 1 ? " file" : " files")
                    + " that the rules leave out."));
      }
      counter.finishRound(problems.isEmpty() && !interrupted && findings == 0, problems, start);
    }
    mustReport = false;
    refusal = null;
    retries.replace(problems);
    if (watching) {
      retries.widenWatch();
    }
    RoundResult roundResult =
        problems.isEmpty() && findings > 0
            ? RoundResult.FAILED
            : ErrorMessages.roundResult(problems);
    return interrupted ? RoundResult.INTERRUPTED : roundResult;
  }

  /**
   * Whether an oracle's problem only repeats a job's failure. A list of pages reads the same files
   * as the pages' jobs, and runs into the same mistakes.
   */
  private static boolean repeatsAJob(Problem problem, List<Problem> all) {
    String message = String.valueOf(problem.failure().getMessage());
    return Keys.runsCode(problem.key())
        && !Keys.isJob(problem.key())
        && all.stream()
            .anyMatch(
                other ->
                    other.failure() instanceof JobFailure job
                        && message.endsWith(": " + job.report().error()));
  }

  private Stream<Event> eventsFor(Problem problem, ErrorMessages messages) {
    if (!(problem.failure() instanceof JobFailure failure)) {
      return Stream.of(new Event.BuildError(messages.of(problem)));
    }
    return counter.hasJustFailed(failure.report().job())
        ? Stream.of()
        : Stream.of(new Event.StillFailed(messages.of(problem)));
  }

  private void warnIdle(IdleRules finder, Rule rule) {
    List<Template> from = rule.get(RuleSetting.FROM);
    String patterns = String.join(", ", from.stream().map(Template::source).toList());
    String reasons =
        finder.reasons(rule).stream().map(reason -> "\n  " + reason).collect(Collectors.joining());
    counter.warn(
        from.get(0).place() + ": the from of " + rule + " matches nothing: " + patterns + reasons);
  }

  private void warnDisturbed(Key job, String input, ErrorMessages messages) {
    if (job.equals(Keys.job(job.name()))) {
      counter.warn(
          input
              + " changed while "
              + messages.describe(job)
              + " was made from it. Run jbuild again.");
    }
  }
}
