package jbuild.keys;

import java.util.List;
import jbuild.errors.Failure;
import jbuild.errors.Truncation;
import jbuild.files.Names;
import jbuild.plan.Job;

/** The failure for an input that is missing or cannot be read. */
public final class MissingFile extends Failure {
  private final String name;

  MissingFile(String name, boolean danglingLink, List<Job> folderMakers) {
    this(name, cause(name, danglingLink, folderMakers));
  }

  MissingFile(String name, String cause) {
    super(Truncation.shortName(name) + " " + cause);
    this.name = name;
  }

  private static String cause(String name, boolean danglingLink, List<Job> folderMakers) {
    if (danglingLink) {
      return "is a link that leads nowhere.";
    }
    if (Names.isGarbled(name)) {
      return "cannot be read, since its name is not UTF-8. Rename it.";
    }
    return folderMakers.isEmpty()
        ? "is missing, and no rule makes it."
        : "is missing: " + folderMakers.get(0) + " did not make it.";
  }

  /** The name that was wanted. */
  public String name() {
    return name;
  }
}
