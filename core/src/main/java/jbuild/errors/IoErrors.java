package jbuild.errors;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Turns I/O exceptions into messages for the user. */
public final class IoErrors {
  private IoErrors() {}

  /**
   * Describes the failure, in plain words where Java gives the cause only by the exception's class.
   */
  public static String of(IOException e) {
    String cause = "";
    if (e instanceof NoSuchFileException) {
      cause = ": no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      cause = ": permission denied";
    } else if (e instanceof FileAlreadyExistsException) {
      cause = ": a file is in the way";
    } else if (e instanceof DirectoryNotEmptyException) {
      cause = ": a folder is in the way";
    }
    return e.getMessage() == null ? e.toString() : e.getMessage() + cause;
  }

  /**
   * Returns an exception whose message names the file, or {@code e} if that names a file already.
   */
  public static IOException at(Path file, IOException e) {
    boolean named = e instanceof FileSystemException || e instanceof FileNotFoundException;
    return named ? e : new FileSystemException(file.toString(), null, of(e));
  }
}
