package jbuild.rulejobs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jbuild.action.ActionContext;
import jbuild.environment.Environment;
import jbuild.errors.Place;
import jbuild.event.Event;
import jbuild.files.FileState;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.graph.Key;
import jbuild.graph.WorkerContext;
import jbuild.history.JobTranscript;
import jbuild.jvm.HeapLimits;
import jbuild.keys.ExistenceKeys;
import jbuild.keys.InputGroup;
import jbuild.keys.KeyDescriptions;
import jbuild.keys.Keys;
import jbuild.plan.FileSet;
import jbuild.plan.Input;
import jbuild.plan.Job;
import jbuild.plan.ResolvedRule;
import jbuild.plan.RuleResolver;
import jbuild.process.ProcessLaunch;
import jbuild.shell.IndirectProgram;
import jbuild.text.Decoder;
import jbuild.text.Hash;
import jbuild.track.InputStamps;
import jbuild.track.ProgramInputs;
import org.jspecify.annotations.Nullable;

/** Serves the requests of a running action or oracle, and records each as a dependency. */
class DynamicDependencies implements ActionContext {
  private static final Place IN_CODE = new Place("an action", 0, 0);

  private final BuildView build;
  private final OracleAnswers answers;
  private final Key key;
  private final @Nullable Job job;
  private final WorkerContext worker;
  private final InputStamps stamps;
  private final JobTranscript transcript;
  private final ProgramInputs programs;

  /** The keys that the code has asked for, with their values. */
  private final Map<Key, Long> seen = new ConcurrentHashMap<>();

  DynamicDependencies(
      BuildView build,
      OracleAnswers answers,
      Key key,
      WorkerContext worker,
      InputStamps stamps,
      JobTranscript transcript,
      @Nullable Job job) {
    this.build = build;
    this.answers = answers;
    this.key = key;
    this.job = job;
    this.worker = worker;
    this.stamps = stamps;
    this.transcript = transcript;
    this.programs = new ProgramInputs(build.disk(), build.engine(), worker, stamps);
  }

  @Override
  public Names names() {
    return build.disk().names();
  }

  @Override
  public WorkerContext worker() {
    return worker;
  }

  /** Returns a hash of all the keys that the code has asked for, and of their values. */
  long sumOfSeen() {
    return seen.entrySet().stream().mapToLong(e -> Hash.of(e.getKey().name(), e.getValue())).sum();
  }

  /** Notes a key that the job already depends on, so that it need not be asked for again. */
  final void alreadyHas(Key one, long value) {
    seen.put(one, value);
  }

  private void needKeys(List<Key> keys) {
    needKeys(keys, null);
  }

  /** Depends on the keys that are new, after a task on the engine's thread if there is one. */
  private void needKeys(List<Key> keys, @Nullable Runnable first) {
    List<Key> fresh =
        keys.size() == 1
            ? seen.containsKey(keys.get(0)) ? List.of() : keys
            : keys.stream().filter(one -> !seen.containsKey(one)).distinct().toList();
    List<Long> values = first == null ? worker.need(fresh) : worker.need(first, fresh, List.of());
    for (int i = 0; i < fresh.size(); i++) {
      seen.putIfAbsent(fresh.get(i), values.get(i));
    }
  }

  private long needKey(Key one) {
    needKeys(List.of(one));
    return requireNonNull(seen.get(one));
  }

  /** Resolves entries. Resolved rules do not change, so this is safe off the engine's thread. */
  private InputGroup group(List<String> entries) {
    List<RuleResolver.Entry> placed =
        entries.stream().map(text -> new RuleResolver.Entry(text, IN_CODE)).toList();
    return new InputGroup(
        build.plan(),
        build.engine(),
        build.plan().resolver().inputs(placed, job == null ? null : job.resolvedRule()));
  }

  @Override
  public List<String> need(List<String> entries) {
    return need(group(entries));
  }

  @Override
  public List<String> needWithIgnored(List<String> entries) {
    return need(group(entries).withIgnored());
  }

  private List<String> need(InputGroup group) {
    List<Key> keys = group.contents();
    needKeys(keys);
    Map<String, Long> values = new LinkedHashMap<>();
    if (keys.stream()
        .allMatch(one -> one.kind() == Keys.FILE && needKey(one) != FileState.FOLDER)) {
      keys.forEach(file -> values.put(file.name(), needKey(file)));
    } else {
      needKeys(worker.onEngineThread(group::folders));
      values.putAll(worker.onEngineThread(group::values));
    }
    values.forEach(stamps::aboutToRead);
    return List.copyOf(values.keySet());
  }

  @Override
  public boolean canNeed(String entry) {
    Job asking = job;
    if (asking == null) {
      return true;
    }
    RuleResolver resolver = build.plan().resolver();
    Input input =
        resolver.inputs(List.of(new RuleResolver.Entry(entry, IN_CODE)), null).list().get(0);
    if (input instanceof Input.Named file) {
      return worker.onEngineThread(() -> build.programPolicy().makers(file.name())).stream()
          .allMatch(maker -> resolver.order().mayAdd(asking.resolvedRule(), maker));
    }
    return input instanceof FileSet files && resolver.order().mayAdd(asking.resolvedRule(), files);
  }

  @Override
  public void needFile(String name) {
    if (!stamps.has(name)) {
      long value = needKey(Keys.file(name));
      if (value == FileState.FOLDER) {
        need(List.of(Glob.forName(name)));
      } else {
        stamps.aboutToRead(name, value);
      }
    }
  }

  @Override
  public String text(String name) {
    needFile(name);
    return Decoder.read(names().path(name), name, HeapLimits.SOURCE);
  }

  @Override
  public void after(List<String> entries) {
    worker.need(List.of(), group(entries).built());
  }

  @Override
  public List<String> glob(List<String> entries) {
    InputGroup group = group(entries);
    group.keepIf(this::exists);
    needKeys(group.listings());
    return worker.onEngineThread(group::names);
  }

  @Override
  public List<String> outermost(String entry) {
    ResolvedRule rule = build.plan().resolver().get(entry);
    return rule != null && rule.kind() == ResolvedRule.Kind.SINGLE
        ? rule.outputs(Glob.Match.NONE)
        : glob(List.of(entry));
  }

  @Override
  public @Nullable String pageOf(String source) {
    needKey(Keys.page(source));
    return build.plan().resolver().pages().of(source);
  }

  @Override
  public String siteOf(String folder) {
    needKey(Keys.site(folder));
    return build.plan().resolver().pages().siteOf(folder);
  }

  @Override
  public boolean exists(String name) {
    return needKey(Keys.exists(name)) != 0;
  }

  @Override
  public List<String> folders(String folder) {
    long expected = needKey(Keys.folders(folder));
    List<String> found =
        new ExistenceKeys(build.plan(), build.disk(), build.ownership()).folders(folder);
    if (ExistenceKeys.hash(found) != expected) {
      stamps.noteChanged(folder);
    }
    return found;
  }

  @Override
  public @Nullable String environment(String name) {
    needKey(Keys.environment(name));
    return Environment.get(name);
  }

  @Override
  public @Nullable List<String> variable(String name) {
    needKey(Keys.variable(name));
    return build.variables().has(name) ? build.variables().value(name) : null;
  }

  @Override
  public void program(String program, String folder, @Nullable String path) {
    Key file = Keys.program(program, folder, path, names());
    if (file.kind() != Keys.SEEN) {
      needKey(file);
    } else if (job == null || !job.writes(file.name())) {
      stamps.aboutToRead(file.name(), needKey(file));
    }
  }

  @Override
  public void indirectProgram(IndirectProgram program, String folder, @Nullable String path) {
    Key file = Keys.program(program.name(), folder, path, names());
    switch (worker.onEngineThread(() -> build.programPolicy().of(job, program, file))) {
      case BEFORE_THE_RUN -> program(program.name(), folder, path);
      case AFTER_THE_RUN -> programs.observe(file.name(), program.mayBeWritten());
      case NEVER -> {}
    }
  }

  @Override
  public void commandsEnded() {
    programs.learn().forEach(seen::putIfAbsent);
  }

  @Override
  public void always() {
    needKey(Keys.ALWAYS);
  }

  @Override
  public @Nullable Object ask(String oracle, String question) {
    return askAll(oracle, List.of(question)).get(0);
  }

  @Override
  public List<@Nullable Object> askAll(String oracle, List<String> questions) {
    List<Key> asked = questions.stream().map(question -> Keys.oracle(oracle, question)).toList();
    needKeys(
        asked, asked.stream().allMatch(answers::has) ? null : () -> asked.forEach(answers::want));
    List<@Nullable Object> all = new ArrayList<>(asked.size());
    asked.forEach(one -> all.add(answers.get(one)));
    return all;
  }

  @Override
  public String folder() {
    return ".";
  }

  @Override
  public ProcessLaunch launch(String commandLine) throws IOException {
    transcript.ran(commandLine);
    ProcessLaunch launch = new ProcessLaunch(names().root(), names().path(folder()));
    return transcript.ownsTerminal() ? launch.inheritStreams() : launch.output(output(), output());
  }

  @Override
  public OutputStream output() {
    return transcript.stream();
  }

  @Override
  public void report(Event event) {
    build.listener().on(event);
  }

  @Override
  public String neededBy() {
    return worker.onEngineThread(
        () -> {
          List<Key> chain = build.engine().chain(key);
          return KeyDescriptions.neededBy(
              build.plan(), chain.subList(Math.min(1, chain.size()), chain.size()));
        });
  }
}
