package jbuild.site.structure;

import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import jbuild.errors.BadRequest;
import jbuild.extension.Extension;

/** Collects a site's outputs by address, and decides between two that want the same one. */
final class OutputTable {
  final SortedMap<String, Output> outputs = new TreeMap<>();

  /** For each address that the user has asked for, the words for what asked. */
  private final Map<String, String> claims = new HashMap<>();

  /**
   * Adds an output that the user has asked for.
   *
   * @throws BadRequest if another such has its address
   */
  void claim(String address, Output output, String origin) {
    String other = claims.put(address, origin);
    if (other != null) {
      throw PageTree.conflict(address, other, origin);
    }
    outputs.put(address, output);
  }

  /**
   * Adds an output that jbuild makes unasked. A file of the user's at that address takes its place.
   */
  void offer(String address, Output output) {
    outputs.putIfAbsent(address, output);
  }

  /** Whether an address has an output that {@link #offer} gave it. */
  boolean isOffered(String address) {
    return outputs.containsKey(address) && !claims.containsKey(address);
  }

  /**
   * Makes sure that every address can be a file.
   *
   * @throws BadRequest if one would have to be a folder too, or has a name that jbuild passes over
   */
  void checkAddresses() {
    for (String address : outputs.keySet()) {
      for (String name : address.split("/", -1)) {
        if (Extension.isPassedOver(name)) {
          throw new BadRequest(
              "%s would be written to %s, but \"%s\" is a name for the files of editors and version control. Give it another."
                  .formatted(originOf(address), address, name));
        }
      }
      SortedMap<String, Output> below = outputs.tailMap(address + "/");
      if (!below.isEmpty() && below.firstKey().startsWith(address + "/")) {
        throw new BadRequest(
            "%s needs /%s to be a folder, but %s is a file there. Rename one of them."
                .formatted(originOf(below.firstKey()), address, originOf(address)));
      }
    }
  }

  private String originOf(String address) {
    return claims.getOrDefault(address, "the page /" + Addresses.url(address));
  }
}
