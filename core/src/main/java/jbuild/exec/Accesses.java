package jbuild.exec;

import java.util.LinkedHashSet;
import java.util.Set;

/** What a traced command did with files, by their absolute paths as it wrote them. */
public final class Accesses {
  final Set<String> read = new LinkedHashSet<>();
  final Set<String> probed = new LinkedHashSet<>();
  final Set<String> missed = new LinkedHashSet<>();
  final Set<String> listed = new LinkedHashSet<>();
  final Set<String> written = new LinkedHashSet<>();
  final Set<String> made = new LinkedHashSet<>();

  /** The files that it opened to read, or ran. */
  public Set<String> read() {
    return read;
  }

  /** The files and folders that it found, whether or not it opened them. */
  public Set<String> probed() {
    return probed;
  }

  /** What it looked for in vain. */
  public Set<String> missed() {
    return missed;
  }

  /** The folders whose entries it read, or tried to. */
  public Set<String> listed() {
    return listed;
  }

  /** What it opened to write, created, renamed or removed. */
  public Set<String> written() {
    return written;
  }

  /** Of those, the files that it wrote from scratch without having read them. */
  public Set<String> made() {
    return made;
  }
}
