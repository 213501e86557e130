package jbuild.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the proxy for a URL from the environment variables that curl reads. A proxy that Java's
 * own properties name comes first.
 */
final class HttpProxies extends ProxySelector {
  private static final int CURLS_PORT = 1080;
  private static final Pattern PROXY =
      Pattern.compile(
          "(?i:http://)?(?:(?![a-zA-Z0-9]+://)(.*)@)?([\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?/?");
  private static final Pattern ADDRESS =
      Pattern.compile(
          "((25[0-5]|2[0-4]\\d|1?\\d?\\d)(\\.|$)){4}(?<!\\.)|[\\p{XDigit}]*:[\\p{XDigit}.]*:[\\p{XDigit}:.]*");

  /**
   * The proxy to use for a URL.
   *
   * @param variable the environment variable that names it
   * @param credentials the value of the header Proxy-Authorization
   */
  record Choice(String variable, InetSocketAddress address, @Nullable String credentials) {}

  private final Map<String, String> environment;

  HttpProxies(Map<String, String> environment) {
    this.environment = environment;
  }

  /**
   * The proxy that the environment names for a URL, if any.
   *
   * @throws IllegalArgumentException if its variable holds no address of an HTTP proxy
   */
  @Nullable Choice choose(URI target) {
    // Like curl it ignores HTTP_PROXY, which a request to a CGI program can set.
    String variable =
        "https".equalsIgnoreCase(target.getScheme())
            ? firstSet("https_proxy", "HTTPS_PROXY")
            : firstSet("http_proxy");
    if (variable == null || isExempt(target) || !byProperties(target).isEmpty()) {
      return null;
    }
    Matcher proxy = PROXY.matcher(value(variable));
    int port =
        !proxy.matches()
            ? 0
            : proxy.group(3) == null ? CURLS_PORT : Integer.parseInt(proxy.group(3));
    if (port == 0 || port > Character.MAX_VALUE) {
      // The value may hold a password, so it is not repeated.
      throw new IllegalArgumentException(
          "$" + variable + " must be http://HOST:PORT, or no_proxy must name " + target.getHost());
    }
    return new Choice(
        variable,
        InetSocketAddress.createUnresolved(proxy.group(2), port),
        proxy.group(1) == null ? null : basic(proxy.group(1)));
  }

  private static String basic(String user) {
    String escaped = user.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
    String pair = URLDecoder.decode(escaped, UTF_8) + (user.contains(":") ? "" : ":");
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  private String value(String variable) {
    return environment.getOrDefault(variable, "").strip();
  }

  private @Nullable String firstSet(String... variables) {
    return Stream.of(variables).filter(name -> !value(name).isEmpty()).findFirst().orElse(null);
  }

  private boolean isExempt(URI target) {
    String host = plain(target.getHost());
    InetAddress address = address(host);
    if (address == null ? isIn(host, "localhost") : address.isLoopbackAddress()) {
      return true;
    }
    String variable = firstSet("no_proxy", "NO_PROXY");
    String port = ":" + HttpTransport.port(target);
    return variable != null
        && Stream.of(value(variable).split("[,\\s]+", -1))
            .map(entry -> entry.replaceFirst("^([^:]*|\\[.*])" + port + "$", "$1"))
            .map(HttpProxies::plain)
            .anyMatch(
                entry ->
                    entry.equals("*")
                        || (address == null ? isIn(host, entry) : isIn(address, entry)));
  }

  /** A host or a domain in lower case, without brackets and without dots at its ends. */
  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("^\\*?\\.|\\.$|[\\[\\]]", "");
  }

  private static boolean isIn(String host, String domain) {
    return host.equals(domain) || host.endsWith("." + domain);
  }

  /** Whether an entry is the address, or a network such as 10.0.0.0/8 that holds it. */
  private static boolean isIn(InetAddress address, String entry) {
    String[] parts = entry.split("/(?=\\d{1,3}$)", -1);
    InetAddress network = address(parts[0]);
    if (network == null || network.getClass() != address.getClass()) {
      return false;
    }
    int bits = Byte.SIZE * address.getAddress().length;
    BigInteger difference =
        new BigInteger(1, address.getAddress()).xor(new BigInteger(1, network.getAddress()));
    return difference.bitLength() <= (parts.length == 1 ? 0 : bits - Integer.parseInt(parts[1]));
  }

  /** The address that a text spells out. A name is never looked up. */
  private static @Nullable InetAddress address(String text) {
    try {
      return ADDRESS.matcher(text).matches()
          ? InetAddress.getByName(text.contains(":") ? "[" + text + "]" : text)
          : null;
    } catch (UnknownHostException e) {
      return null;
    }
  }

  private static List<Proxy> byProperties(URI target) {
    return getDefault().select(target).stream()
        .filter(proxy -> proxy.type() == Proxy.Type.HTTP)
        .toList();
  }

  @Override
  public List<Proxy> select(URI target) {
    Choice choice = choose(target);
    return choice == null
        ? getDefault().select(target)
        : List.of(new Proxy(Proxy.Type.HTTP, choice.address()));
  }

  @Override
  public void connectFailed(URI target, SocketAddress proxy, IOException cause) {
    // There is no other proxy to turn to, and the request itself reports the failure.
  }
}
