package jbuild.site.structure;

import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import jbuild.text.Hash;

/**
 * Says where the names that links may have lead to. It is kept in parts, so that a page which comes
 * or goes has only a few of the site's links looked up again.
 */
public final class LinkIndex {
  private static final int PARTS = 64;

  /**
   * Where a link leads.
   *
   * @param source the page's file, or nothing if it is no written page
   */
  public record Target(String address, String source) {}

  private final Map<String, SortedMap<String, Target>> parts = new HashMap<>();

  /** The key for a file or a folder, from the build file's folder. */
  public static String ofSource(String file) {
    return file.isEmpty() ? "." : file;
  }

  /** The key for a path from the top of the site. */
  public static String ofAddress(String path) {
    return "/" + path;
  }

  /** The name of the part that has a key. */
  public static String partOf(String key) {
    return String.valueOf(Math.floorMod(Hash.of(key), PARTS));
  }

  /** The entries of a part. */
  public SortedMap<String, Target> part(String name) {
    return parts.getOrDefault(name, new TreeMap<>());
  }

  /** Adds an entry, unless an earlier one has that key. */
  void add(String key, Target target) {
    parts.computeIfAbsent(partOf(key), name -> new TreeMap<>()).putIfAbsent(key, target);
  }

  /** Adds the keys for an address, and for its folder if it is an index. */
  void addAddress(String address, Target target) {
    add(ofAddress(address), target);
    if (Addresses.lastOf(address).equals(Addresses.INDEX)) {
      add(ofAddress(Addresses.folderOf(address)), target);
    }
  }
}
