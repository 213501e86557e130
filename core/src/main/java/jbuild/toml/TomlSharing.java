package jbuild.toml;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import jbuild.model.SharingSettings;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/** Reads the tables [cache] and [remote]. */
final class TomlSharing {
  private TomlSharing() {}

  static SharingSettings read(TomlSection top) {
    TomlSection cache = top.section("cache", "[cache]", "a table: [cache]");
    TomlSection remote = top.section("remote", "[remote]", "a table: [remote]");
    cache.allow(List.of("location", "limit", "read-only"));
    remote.allow(List.of("url", "instance", "jobs", "platform", "headers"));
    String limit =
        cache.has("limit")
            ? cache.values("limit").stream().map(Template::source).findFirst().orElse("")
            : null;
    Long bytes = limit == null ? null : SharingSettings.size(limit);
    if (limit != null && bytes == null) {
      throw cache.wrong("limit", "a size such as \"500MB\" or \"10GB\"");
    }
    Map<String, String> headers = texts(remote, "headers");
    if (!headers.keySet().stream().allMatch(SharingSettings::isHeader)) {
      throw remote.wrong("headers", "made of headers' names, as in { x-api-key = \"API_KEY\" }");
    }
    return new SharingSettings(
        address(cache, "location", false),
        bytes,
        cache.has("read-only") ? cache.flag("read-only", false) : null,
        address(remote, "url", true),
        remote.text("instance"),
        remote.has("jobs") ? remote.count("jobs", 1) : null,
        texts(remote, "platform"),
        headers);
  }

  private static @Nullable String address(TomlSection section, String key, boolean cluster) {
    String address = section.text(key);
    String fault = address == null ? null : SharingSettings.fault(address, cluster);
    if (fault != null) {
      throw section.wrong(key, fault);
    }
    return address;
  }

  private static Map<String, String> texts(TomlSection remote, String key) {
    TomlSection table =
        remote.section(key, "the " + key + " of [remote]", "a table such as { name = \"value\" }");
    Map<String, String> texts = new TreeMap<>();
    table.keys().forEach(name -> texts.put(name, requireNonNull(table.text(name))));
    return texts;
  }
}
