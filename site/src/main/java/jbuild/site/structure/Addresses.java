package jbuild.site.structure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * Works with paths that have forward slashes, and with addresses. An address is the path of a file
 * in the output folder, such as {@code a/index.html}.
 */
public final class Addresses {
  /** The file that stands for its folder. */
  public static final String INDEX = "index.html";

  /** The page that a server shows for what is missing. */
  public static final String NOT_FOUND = "404.html";

  private static final String UNRESERVED = "-._~/";
  private static final String RESERVED = UNRESERVED + ":?#[]@!$&'()*+,;=%";
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*:|//");

  private Addresses() {}

  /** The folder that holds a path, which is empty at the top. */
  public static String folderOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  /** The last name of a path. */
  public static String lastOf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** A path within a folder. Either may be empty. */
  public static String join(String folder, String path) {
    return folder.isEmpty() ? path : path.isEmpty() ? folder : folder + "/" + path;
  }

  /** Takes out ".", empty names, and each ".." that has a name before it. */
  public static String normalize(String path) {
    Deque<String> names = new ArrayDeque<>();
    for (String name : path.split("/", -1)) {
      if (name.equals("..") && !names.isEmpty() && !names.getLast().equals("..")) {
        names.removeLast();
      } else if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
    }
    return String.join("/", names);
  }

  /** Whether a link's destination has a scheme or a host of its own. */
  public static boolean isExternal(String destination) {
    return SCHEME.matcher(destination).lookingAt();
  }

  /** The URL of an address from the top of the site, without {@code index.html}. */
  public static String url(String address) {
    return encode(
        lastOf(address).equals(INDEX)
            ? address.substring(0, address.length() - INDEX.length())
            : address,
        UNRESERVED);
  }

  /** The URL of one address on the page at another. */
  public static String between(String from, String to) {
    int shared = 0;
    for (int slash = from.indexOf('/');
        slash >= 0 && from.regionMatches(0, to, 0, slash + 1);
        slash = from.indexOf('/', shared)) {
      shared = slash + 1;
    }
    StringBuilder way = new StringBuilder();
    for (int slash = from.indexOf('/', shared); slash >= 0; slash = from.indexOf('/', slash + 1)) {
      way.append("../");
    }
    way.append(url(to.substring(shared)));
    return way.isEmpty() ? "./" : way.toString();
  }

  /** Percent-encodes what no URL may hold, such as spaces, and leaves the rest as it is. */
  public static String escape(String url) {
    return encode(url, RESERVED);
  }

  private static String encode(String text, String kept) {
    StringBuilder encoded = new StringBuilder(text.length());
    for (byte unit : text.getBytes(UTF_8)) {
      if (unit > 0 && (Character.isLetterOrDigit(unit) || kept.indexOf(unit) >= 0)) {
        encoded.append((char) unit);
      } else {
        encoded.append('%').append(HexFormat.of().withUpperCase().toHexDigits(unit));
      }
    }
    return encoded.toString();
  }

  /** Undoes percent-encoding. A percent sign without two hexadecimal digits stays. */
  public static String decode(String text) {
    return text.indexOf('%') < 0
        ? text
        : URLDecoder.decode(
            text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }
}
