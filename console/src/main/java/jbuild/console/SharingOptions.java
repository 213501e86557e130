package jbuild.console;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import jbuild.errors.BadRequest;
import jbuild.model.SharingSettings;
import org.jspecify.annotations.Nullable;

/** The flags for a cache and a cluster, each of which overrides a key of jbuild.toml. */
final class SharingOptions {
  @Nullable String cache;
  @Nullable String limit;
  @Nullable Boolean readOnly;
  @Nullable String remote;
  @Nullable String instance;
  @Nullable Integer jobs;
  final List<String> platform = new ArrayList<>();
  final List<String> headers = new ArrayList<>();

  /**
   * What the flags say. A cache's folder counts from where the user is.
   *
   * @throws BadRequest if they make no sense
   */
  SharingSettings settings(Path folder) {
    Long bytes = limit == null ? null : SharingSettings.size(limit);
    Map<String, String> named = pairs("--remote-header", headers);
    check("--cache", cache == null ? null : SharingSettings.fault(cache, false));
    check("--remote", remote == null ? null : SharingSettings.fault(remote, true));
    check("--cache-limit", limit != null && bytes == null ? "a size such as 500MB or 10GB" : null);
    check("--remote-jobs", jobs != null && jobs < 1 ? "1 or more" : null);
    check(
        "--remote-header",
        named.keySet().stream().allMatch(SharingSettings::isHeader)
            ? null
            : "a header's name, then = and an environment variable's");
    String location =
        cache == null || cache.isEmpty() || cache.contains("://")
            ? cache
            : folder.resolve(cache).toAbsolutePath().toString();
    return new SharingSettings(
        location,
        bytes,
        readOnly,
        remote,
        instance,
        jobs,
        pairs("--remote-platform", platform),
        named);
  }

  private static void check(String flag, @Nullable String fault) {
    if (fault != null) {
      throw new BadRequest(flag + " must be " + fault + ".");
    }
  }

  private static Map<String, String> pairs(String flag, List<String> words) {
    Map<String, String> pairs = new TreeMap<>();
    for (String word : words) {
      int equals = word.indexOf('=');
      check(flag, equals > 0 ? null : "a name, then = and its value");
      pairs.put(word.substring(0, equals), word.substring(equals + 1));
    }
    return pairs;
  }
}
