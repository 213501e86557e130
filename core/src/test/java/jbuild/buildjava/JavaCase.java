package jbuild.buildjava;

import jbuild.session.ProjectCase;
import jbuild.session.TestProject;

/** A test of a Build.java. */
abstract class JavaCase extends ProjectCase {
  static String source(String define, String members) {
    return "import java.nio.file.*; import java.time.*; import java.util.*; import java.util.function.*;"
        + " import java.util.concurrent.*; import java.util.concurrent.atomic.*; import jbuild.api.*;\n"
        + "public class Build implements BuildFile { public void define(Rules rules) throws Exception {\n"
        + define
        + "\n}\n"
        + members
        + "\n}\n";
  }

  /** The body of define begins on line 3. */
  TestProject java(String define) {
    return java(define, "");
  }

  TestProject java(String define, String members) {
    return project.write("Build.java", source(define, members));
  }
}
