package jbuild.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * A Ninja file for both tools, with compiles of 150 headers each and a link for every hundred. A
 * compile copies its source and a depfile.
 */
record Compiles(int jobs) {
  private static final int HEADERS_OF_A_JOB = 150;

  /** Lays the project out, and returns the command that builds it. */
  List<String> layOut(Yard yard, String tool, String jbuild) throws IOException {
    List<String> headers = new ArrayList<>();
    for (int header = 0; header < jobs / 2; header++) {
      headers.add("include/" + header / 50 + "/" + header + ".h");
      yard.write(headers.get(header), "header " + header);
    }
    StringBuilder edges =
        new StringBuilder(
            """
        rule cc
          command = cp $in $out && cp $in.d $out.d
          depfile = $out.d
          deps = gcc
        rule link
          command = cat $in > $out
        """);
    Random random = new Random(1);
    StringBuilder objects = new StringBuilder();
    for (int job = 0; job < jobs; job++) {
      String name = job / 100 + "/" + job + ".cp";
      Collections.shuffle(headers, random);
      yard.write("in/" + name, name);
      yard.write(
          "in/" + name + ".d",
          "out/"
              + name
              + ": in/"
              + name
              + " "
              + String.join(" ", headers.subList(0, HEADERS_OF_A_JOB))
              + "\n");
      edges.append("build out/" + name + ": cc in/" + name + "\n");
      objects.append(" out/").append(name);
      if (job % 100 == 99) {
        edges.append("build lib/" + job / 100 + ".a: link" + objects + "\n");
        objects.setLength(0);
      }
    }
    yard.write("build.ninja", edges.toString());
    return List.of(tool.equals("ninja") ? "ninja" : jbuild, "-j2");
  }
}
