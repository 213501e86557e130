package jbuild.jobs;

import java.util.List;
import jbuild.files.Names;
import jbuild.graph.Failure;
import jbuild.rules.Job;

/** An input that is not there, and that no job makes. */
public final class MissingFile extends Failure {
  private final String name;

  MissingFile(String name, boolean danglingLink, List<Job> folderMakers) {
    super(message(name, danglingLink, folderMakers));
    this.name = name;
  }

  private static String message(String name, boolean danglingLink, List<Job> folderMakers) {
    if (danglingLink) {
      return name + " is a link that leads nowhere.";
    }
    if (Names.isGarbled(name)) {
      return name + " cannot be read, since its name is not UTF-8. Rename it.";
    }
    return folderMakers.isEmpty()
        ? name + " is missing, and no rule makes it."
        : name + " is missing: " + folderMakers.get(0) + " did not make it.";
  }

  /** The name that was wanted. */
  public String name() {
    return name;
  }
}
