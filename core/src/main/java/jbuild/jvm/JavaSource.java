package jbuild.jvm;

import java.net.URI;
import java.net.URISyntaxException;
import javax.tools.SimpleJavaFileObject;

/** A Java file's text for the compiler, which names it in messages as the project does. */
public final class JavaSource extends SimpleJavaFileObject {
  private final String name;
  private final String text;

  /** A source with a text that is decoded already. */
  public JavaSource(String name, String text) {
    super(uri(name), Kind.SOURCE);
    this.name = name;
    this.text = text;
  }

  /** The address of a file that is only in memory. */
  public static URI uri(String name) {
    try {
      return new URI("memory", null, "/" + name.replaceFirst("^/", ""), null);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Its text. */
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
