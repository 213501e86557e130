package lib;

public class Lib {
  public static String word() {
    return "word";
  }
}
