package jbuild.session;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import jbuild.environment.Environment;
import jbuild.graph.Engine;
import jbuild.graph.Key;
import jbuild.keys.Keys;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import jbuild.text.Hash;
import jbuild.variables.Variable;
import jbuild.variables.Variables;

/**
 * The keys in a snapshot's graph whose values come from the process, and not from files: variables,
 * the environment and programs. Nearly every job depends on some, and they seldom differ. So they
 * are computed first, and their users are told only of a value that does.
 */
final class ProcessKeys {
  /**
   * A hash of the command line's variables, and then the name and a hash of each environment
   * variable that was read.
   */
  private static final String SECTION = "process";

  private static final String COMPUTED_FIRST =
      "" + Keys.ENVIRONMENT + Keys.PROGRAM + Keys.VARIABLE + Keys.DEPTH;

  /**
   * The kinds of key whose users must be checked in each process. Computing one for a dyndep file
   * tells of the outputs that it adds.
   */
  private static final String ALWAYS_CHECKED = "" + Keys.ROUND + Keys.DYNDEP;

  private final Engine engine;
  private final boolean sameSettings;
  private final List<Key> first = new ArrayList<>();
  private final List<Key> inUsualOrder = new ArrayList<>();

  /**
   * Sorts the keys, and runs the variables' commands that the targets will need. Those may write
   * files, so this comes before stamps are compared.
   *
   * @param keys those for which {@link #includes} holds
   */
  ProcessKeys(
      List<Key> keys,
      Set<Key> targets,
      Variables variables,
      Request request,
      Snapshot snapshot,
      Engine engine) {
    this.engine = engine;
    this.sameSettings = hasSameSettings(snapshot, request);
    for (Key key : keys) {
      (mayGoFirst(key, targets, variables) ? first : inUsualOrder).add(key);
    }
    first.stream()
        .filter(key -> key.kind() == Keys.VARIABLE)
        .forEach(key -> variables.runAhead(key.name()));
  }

  static boolean includes(Key key) {
    return COMPUTED_FIRST.indexOf(key.kind()) >= 0 || ALWAYS_CHECKED.indexOf(key.kind()) >= 0;
  }

  /**
   * Whether computing a key at once is sure to run nothing that the targets do not need, or not
   * yet. Under other settings a variable or a program may come to need a job or a command.
   */
  private boolean mayGoFirst(Key key, Set<Key> targets, Variables variables) {
    if (key.kind() == Keys.VARIABLE
        && variables.source(key.name()) instanceof Variable.FromCommand command) {
      return sameSettings
          && command.needs().isEmpty()
          && variables.uses(key.name()).stream().noneMatch(variables::runsCommand)
          && engine.isDependencyOfAny(key, targets);
    } else if (key.kind() == Keys.VARIABLE || key.kind() == Keys.PROGRAM) {
      return sameSettings || engine.isDependencyOfAny(key, targets);
    }
    return ALWAYS_CHECKED.indexOf(key.kind()) < 0;
  }

  /**
   * Whether the command line's variables and the environment are as the snapshot's build had them.
   */
  boolean hasSameSettings() {
    return sameSettings;
  }

  private static boolean hasSameSettings(Snapshot snapshot, Request request) {
    Bytes.In in = requireNonNull(snapshot.value(SECTION));
    boolean same = in.hash() == hashOf(request.variables());
    // Reading each also has it listed in the next snapshot.
    while (in.hasMore()) {
      same &= hashOfEnvironment(in.text()) == in.hash();
    }
    return same;
  }

  private static long hashOf(Map<String, String> overrides) {
    Hash hash = new Hash();
    new TreeMap<>(overrides).forEach((name, value) -> hash.add(name).add(value));
    return hash.value();
  }

  private static long hashOfEnvironment(String name) {
    String value = Environment.get(name);
    return value == null ? 0 : Hash.of(value);
  }

  static void saveSettings(SnapshotWriter out, Request request) {
    Bytes.Out bytes = new Bytes.Out().hash(hashOf(request.variables()));
    Environment.consulted().forEach(name -> bytes.text(name).hash(hashOfEnvironment(name)));
    out.value(SECTION, bytes);
  }

  /** Has the keys computed again in the next round. */
  void recheck() {
    inUsualOrder.forEach(engine::invalidate);
    first.forEach(engine::recheck);
  }
}
