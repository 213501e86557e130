package jbuild.model;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The settings for the cache and the cluster. A setting that was not given is null.
 *
 * @param cache a folder or a URL; empty for none
 * @param remote a URL; empty for none
 * @param headers by a header's name, the environment variable that has its value
 */
public record SharingSettings(
    @Nullable String cache,
    @Nullable Long limit,
    @Nullable Boolean readOnly,
    @Nullable String remote,
    @Nullable String instance,
    @Nullable Integer jobs,
    Map<String, String> platform,
    Map<String, String> headers) {
  /** The settings in which nothing is given. */
  public static final SharingSettings NONE =
      new SharingSettings(null, null, null, null, null, null, Map.of(), Map.of());

  /** Returns these settings, with those that they lack taken from {@code other}. */
  public SharingSettings over(SharingSettings other) {
    return new SharingSettings(
        cache != null ? cache : other.cache,
        limit != null ? limit : other.limit,
        readOnly != null ? readOnly : other.readOnly,
        remote != null ? remote : other.remote,
        instance != null ? instance : other.instance,
        jobs != null ? jobs : other.jobs,
        merge(other.platform, platform),
        merge(other.headers, headers));
  }

  private static Map<String, String> merge(Map<String, String> under, Map<String, String> over) {
    Map<String, String> all = new TreeMap<>(under);
    all.putAll(over);
    return all;
  }

  /** Reads "500MB" or "10 GiB". Null if it is anything else. */
  public static @Nullable Long size(String text) {
    Matcher size = Pattern.compile("(?i)(\\d{1,6}(?:\\.\\d{1,6})?) ?([KMGT])(i?)B").matcher(text);
    if (!size.matches()) {
      return null;
    }
    int power = 1 + "KMGT".indexOf(size.group(2).toUpperCase(Locale.ROOT));
    return (long)
        (Double.parseDouble(size.group(1))
            * Math.pow(size.group(3).isEmpty() ? 1000 : 1024, power));
  }

  /**
   * Checks the address of a cache or a cluster. Returns null if it is valid, and else words that
   * can follow "must be". They never repeat the address, which may hold a password.
   */
  public static @Nullable String fault(String address, boolean cluster) {
    if (address.isEmpty() || (!cluster && !address.contains("://"))) {
      return null;
    }
    String form =
        cluster
            ? "grpc://HOST:PORT or grpcs://HOST:PORT"
            : "a folder, or a URL that begins with http:// or https://";
    try {
      URI uri = new URI(address);
      boolean fits =
          address.matches(cluster ? "grpcs?://[^/?#]+/?" : "https?://[^?#]+")
              && uri.getHost() != null
              && uri.getPort() <= 65_535;
      return address.contains("@")
          ? "free of credentials, which come from the environment"
          : fits ? null : form;
    } catch (URISyntaxException e) {
      return form;
    }
  }

  /** Whether gRPC can send a header of that name. */
  public static boolean isHeader(String name) {
    return name.matches("[\\w.-]+") && !name.endsWith("-bin");
  }
}
