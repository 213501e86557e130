package jbuild.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import jbuild.process.ProgramLookup;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A test with an empty project. */
@Timeout(120)
public abstract class ProjectCase {
  protected static final String PAGES =
      """
      [rule.pages]
      from = "src/**/*.{md,markdown}"
      to = "out/**/*.html"
      run = "cp {{in}} {{out}}"
      """;

  @TempDir protected Path scratch;
  protected TestProject project;

  @BeforeEach
  protected void createProject() throws IOException {
    project = new TestProject(Files.createDirectory(scratch.toRealPath().resolve("a project")));
  }

  /** Skips the test if a program is missing. Under CI the test goes on, and fails. */
  protected static void needs(String program) {
    Assumptions.assumeTrue(
        ProgramLookup.find(program) != null || "true".equals(System.getenv("CI")),
        "this test needs " + program + " on the PATH");
  }
}
