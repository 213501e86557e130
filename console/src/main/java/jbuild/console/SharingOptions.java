package jbuild.console;

import java.util.Map;
import java.util.TreeMap;
import jbuild.errors.BadRequest;
import jbuild.model.SharingSettings;
import org.jspecify.annotations.Nullable;

/**
 * Checks the flags for a cache and a cluster, and turns them into settings. Each overrides a key of
 * jbuild.toml.
 */
final class SharingOptions {
  private SharingOptions() {}

  /**
   * The settings that the flags give. A relative cache folder is resolved against the working
   * folder.
   *
   * @throws BadRequest if a flag has a bad value
   */
  static SharingSettings settings(ParsedOptions options) {
    String cache = options.get(Flags.CACHE);
    String limit = options.get(Flags.CACHE_LIMIT);
    String remote = options.get(Flags.REMOTE);
    Integer jobs = options.get(Flags.REMOTE_JOBS);
    Long bytes = limit == null ? null : SharingSettings.size(limit);
    Map<String, String> named = pairs(options, Flags.REMOTE_HEADER);
    check(Flags.CACHE, cache == null ? null : SharingSettings.fault(cache, false));
    check(Flags.REMOTE, remote == null ? null : SharingSettings.fault(remote, true));
    check(
        Flags.CACHE_LIMIT, limit != null && bytes == null ? "a size such as 500MB or 10GB" : null);
    check(Flags.REMOTE_JOBS, jobs != null && jobs < 1 ? "1 or more" : null);
    check(
        Flags.REMOTE_HEADER,
        named.keySet().stream().allMatch(SharingSettings::isHeader)
            ? null
            : "a header's name, then = and an environment variable's");
    String location =
        cache == null || cache.isEmpty() || cache.contains("://")
            ? cache
            : options.folder().resolve(cache).toAbsolutePath().toString();
    return new SharingSettings(
        location,
        bytes,
        options.get(Flags.CACHE_READ_ONLY),
        remote,
        options.get(Flags.REMOTE_INSTANCE),
        jobs,
        pairs(options, Flags.REMOTE_PLATFORM),
        named);
  }

  private static void check(Flag<?> flag, @Nullable String fault) {
    if (fault != null) {
      throw new BadRequest(flag.name() + " must be " + fault + ".");
    }
  }

  private static Map<String, String> pairs(ParsedOptions options, Flag<String> flag) {
    Map<String, String> pairs = new TreeMap<>();
    for (String word : options.getAll(flag)) {
      int equals = word.indexOf('=');
      check(flag, equals > 0 ? null : "a name, then = and its value");
      pairs.put(word.substring(0, equals), word.substring(equals + 1));
    }
    return pairs;
  }
}
