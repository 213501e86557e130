package jbuild.outputs;

import java.io.IOException;
import jbuild.ownership.OwnedFile;

/** Removes the outputs that are pruned or cleaned: for real, or in a dry run only in the report. */
public interface Removal {
  /**
   * Gives up an owned file and reports its removal, unless it must stay.
   *
   * @return false if the file is only taken as removed, and so must not be looked at again
   */
  boolean removeFile(String name, OwnedFile owned) throws IOException;

  /**
   * Removes a folder, whose name ends in a slash, if jbuild made it and it is empty.
   *
   * @return whether jbuild's folder is gone
   */
  boolean removeFolder(String folder);
}
