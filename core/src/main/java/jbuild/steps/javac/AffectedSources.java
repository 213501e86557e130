package jbuild.steps.javac;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jbuild.errors.Failure;

/**
 * Finds the sources whose classes an edit can change. Code reaches a class only by naming it, or by
 * naming another whose signatures lead to it. Going by simple names also covers a new class that
 * hides an import.
 */
final class AffectedSources {
  private AffectedSources() {}

  /**
   * The names of the sources that were edited, added or removed, and of those that can tell.
   *
   * @param before the sources by name; one that has not changed is the same object in {@code now}
   * @throws Failure if a source has a syntax error
   */
  static Set<String> of(Map<String, SourceFile> before, Map<String, SourceFile> now)
      throws IOException {
    List<SourceFile> versions = new ArrayList<>();
    before.values().stream()
        .filter(file -> !file.equals(now.get(file.name())))
        .forEach(versions::add);
    now.values().stream()
        .filter(file -> !file.equals(before.get(file.name())))
        .forEach(versions::add);
    SourceFile.parse(versions);
    Set<String> affected = new HashSet<>();
    Set<String> changed = new HashSet<>();
    for (SourceFile version : versions) {
      affected.add(version.name());
      SourceFile old = before.get(version.name());
      SourceFile fresh = now.get(version.name());
      if (old == null || fresh == null || old.signatures().hash() != fresh.signatures().hash()) {
        changed.addAll(version.signatures().classes());
      }
    }
    Set<String> followed = new HashSet<>(changed);
    while (!changed.isEmpty()) {
      Set<String> names = Set.copyOf(changed);
      // A class named A$1 takes that name from an anonymous class of A, which need not mention it.
      if (names.stream().anyMatch(name -> name.contains("$"))) {
        affected.addAll(now.keySet());
        break;
      }
      List<SourceFile> users = now.values().stream().filter(file -> file.mentions(names)).toList();
      SourceFile.parse(users);
      changed.clear();
      for (SourceFile user : users) {
        affected.add(user.name());
        if (!Collections.disjoint(user.signatures().exposed(), names)) {
          user.signatures().classes().stream().filter(followed::add).forEach(changed::add);
        }
      }
    }
    return affected;
  }
}
