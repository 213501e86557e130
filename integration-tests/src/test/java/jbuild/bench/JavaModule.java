package jbuild.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.ZipFile;

/** The time from saving a method's body in a module of 600 files until the jar has it. */
final class JavaModule {
  private static final int FILES = 600;
  private static final int EDITED = FILES / 2;
  private static final List<String> OPTIONS = List.of("--release", "17", "-g");

  /** A class of 44 lines, which uses two others and implements an interface of the module. */
  private static final String SOURCE =
      """
      package p%1$d;

      import java.util.ArrayList;
      import java.util.List;
      import java.util.Map;
      import java.util.TreeMap;
      import java.util.stream.Collectors;

      /** One of many. */
      public class C%2$d implements p0.C0 {
        public static final int SIZE = %2$d;
        private final List<String> names = new ArrayList<>();

        public record Entry(String name, int count) {}

        @Override
        public String name() {
          return "%5$s";
        }

        public List<Entry> entries(%3$s other) {
          return names.stream()
              .filter(name -> !name.equals(other.name()))
              .map(name -> new Entry(name, name.length() + SIZE))
              .collect(Collectors.toList());
        }

        public Map<String, Integer> counts(%4$s other) {
          Map<String, Integer> counts = new TreeMap<>();
          for (String name : names) {
            counts.merge(name + other.name(), 1, Integer::sum);
          }
          return counts;
        }

        public int parse(String text) {
          try {
            return text.isEmpty() ? SIZE : Integer.parseInt(text.strip());
          } catch (NumberFormatException e) {
            names.add(text + ": " + e.getMessage());
            return -1;
          }
        }
      }
      """;

  private JavaModule() {}

  private static String type(int number) {
    return "p" + number / 30 + ".C" + number;
  }

  private static String path(int number) {
    return type(number).replace('.', '/');
  }

  private static void write(Yard yard, int number, String mark) throws IOException {
    yard.write(
        "src/" + path(number) + ".java",
        number == 0
            ? "package p0; public interface C0 { String name(); }"
            : SOURCE.formatted(number / 30, number, type(number - 1), type(number / 2), mark));
  }

  static void run(String jbuild) throws Exception {
    try (Yard yard = new Yard()) {
      List<String> javac = new ArrayList<>();
      javac.add(Path.of(System.getProperty("java.home"), "bin", "javac").toString());
      javac.addAll(OPTIONS);
      javac.addAll(List.of("-d", "classes"));
      for (int number = 0; number < FILES; number++) {
        write(yard, number, "name");
        javac.add("src/" + path(number) + ".java");
      }
      yard.write(
          "jbuild.toml",
          "[rule.m]\nfrom = 'src/**'\nto = 'm.jar'\nstep = 'javac'\noptions = ['%s']"
              .formatted(String.join("', '", OPTIONS)));
      double whole = Yard.median(0, 3, round -> yard.time(javac));
      yard.start(List.of(jbuild, "--watch"));
      await(yard, "name");
      double first = save(yard);
      double usual = Yard.median(10, 31, round -> save(yard));
      System.out.printf(
          Locale.ROOT,
          "%-46s %,.0f ms   javac %,.0f ms (%.3f)%n%-46s %,.0f ms%n",
          "save to jar, 600 Java files",
          usual,
          whole,
          usual / whole,
          "  the first save of a watch",
          first);
    }
  }

  private static double save(Yard yard) throws Exception {
    Thread.sleep(300);
    String mark = UUID.randomUUID().toString();
    long start = System.nanoTime();
    write(yard, EDITED, mark);
    return (await(yard, mark) - start) / 1e6;
  }

  /** Returns the moment at which the jar was first seen whose edited class holds a text. */
  private static long await(Yard yard, String mark) throws IOException {
    Path jar = yard.root.resolve("m.jar");
    long start = System.nanoTime();
    FileTime opened = null;
    while (System.nanoTime() - start < 120_000_000_000L) {
      FileTime written = Files.exists(jar) ? Files.getLastModifiedTime(jar) : null;
      long seen = System.nanoTime();
      if (written != null && !written.equals(opened)) {
        opened = written;
        try (ZipFile zip = new ZipFile(jar.toFile())) {
          byte[] bytes = zip.getInputStream(zip.getEntry(path(EDITED) + ".class")).readAllBytes();
          if (new String(bytes, UTF_8).contains(mark)) {
            return seen;
          }
        }
      }
      LockSupport.parkNanos(1_000_000);
    }
    throw new IllegalStateException("a change never arrived");
  }
}
