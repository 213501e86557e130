package jbuild.steps.javac;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import jbuild.errors.Failure;
import jbuild.jvm.JavaSource;
import org.jspecify.annotations.Nullable;

/** One version of a Java source. What is worked out from its text is kept for later runs. */
final class SourceFile {
  /**
   * Finds a source's package. It may also match in a comment, which only makes the job depend on
   * more.
   */
  private static final Pattern PACKAGE =
      Pattern.compile("\\bpackage\\s++([\\p{L}\\p{N}_$.\\s]++);");

  private final JavaSource source;
  private final List<String> packages;
  private @Nullable SourceSignatures signatures;

  /** The sorted hash codes of its words, which take far less room than the words. */
  private int @Nullable [] words;

  SourceFile(String name, String text) {
    source = new JavaSource(name, text);
    packages =
        PACKAGE
            .matcher(text)
            .results()
            .map(found -> found.group(1).replaceAll("\\s", "").replace('.', '/'))
            .toList();
  }

  static List<JavaSource> forCompiler(Collection<SourceFile> files) {
    return files.stream().map(file -> file.source).toList();
  }

  /**
   * Works out the signatures that some files still lack, in one run of the parser.
   *
   * @throws Failure if one has a syntax error
   */
  static void parse(Collection<SourceFile> files) throws IOException {
    List<SourceFile> lacking = files.stream().filter(file -> file.signatures == null).toList();
    List<SourceSignatures> parsed =
        lacking.isEmpty() ? List.of() : SourceSignatures.of(forCompiler(lacking));
    for (int i = 0; i < lacking.size(); i++) {
      lacking.get(i).signatures = parsed.get(i);
    }
  }

  String name() {
    return source.getName();
  }

  String text() {
    return source.text();
  }

  /** The packages that it may be in, with slashes. */
  List<String> packages() {
    return packages;
  }

  /** Its signatures. It must have been through {@link #parse}. */
  SourceSignatures signatures() {
    return requireNonNull(signatures);
  }

  /** Whether its code may hold any of some words. It errs only by saying yes. */
  boolean mentions(Set<String> some) {
    if (words == null) {
      words = JavaTokens.words(text()).stream().mapToInt(String::hashCode).sorted().toArray();
    }
    int[] sorted = words;
    return some.stream().anyMatch(word -> Arrays.binarySearch(sorted, word.hashCode()) >= 0);
  }
}
