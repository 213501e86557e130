final class Shout {
  static String of(String text) {
    return text.toUpperCase(java.util.Locale.ROOT);
  }
}
