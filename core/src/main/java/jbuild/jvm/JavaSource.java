package jbuild.jvm;

import java.net.URI;
import java.net.URISyntaxException;
import javax.tools.SimpleJavaFileObject;

/**
 * A Java source that the compiler reads from memory. Its messages call the file by its name in the
 * project.
 */
public final class JavaSource extends SimpleJavaFileObject {
  private final String name;
  private final String text;

  /** Creates a source from text that is decoded already. */
  public JavaSource(String name, String text) {
    super(uri(name), Kind.SOURCE);
    this.name = name;
    this.text = text;
  }

  /** Makes up the URI that the compiler requires, for a file that is only in memory. */
  public static URI uri(String name) {
    try {
      return new URI("memory", null, "/" + name.replaceFirst("^/", ""), null);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** The source code. */
  public String text() {
    return text;
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public CharSequence getCharContent(boolean ignoreErrors) {
    return text;
  }
}
