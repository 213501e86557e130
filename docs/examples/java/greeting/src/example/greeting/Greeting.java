package example.greeting;

/** What the server says. */
public final class Greeting {
  private Greeting() {}

  /** A greeting for a name, which may be empty. */
  public static String of(String name) {
    return "Hello, " + (name.isEmpty() ? "world" : name) + "!\n";
  }
}
