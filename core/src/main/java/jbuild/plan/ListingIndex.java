package jbuild.plan;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import jbuild.files.Glob;
import jbuild.files.Names;
import jbuild.snapshot.Section;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The listings that a plan keeps current, by their file sets' ids and by the folders in which their
 * patterns begin. Those in a snapshot are loaded as they are asked for.
 */
final class ListingIndex {
  /** By its file set's id, each listing's hash, and the number and the count of its names. */
  private static final String LISTINGS = "plan/listings";

  private static final String NAMES = "plan/listed";

  /** For each folder in which a pattern begins, the ids of the listings that have the pattern. */
  private static final String BASES = "plan/bases";

  private final RuleResolver resolver;
  private final Map<String, Listing> byId = new HashMap<>();
  private final Map<String, Set<Listing>> byBase = new HashMap<>();
  private final Section savedListings;
  private final Section savedNames;
  private final Section savedBases;
  private final BitSet basesLoaded = new BitSet();

  ListingIndex(RuleResolver resolver, Snapshot snapshot) {
    this.resolver = resolver;
    savedListings = snapshot.section(LISTINGS);
    savedNames = snapshot.section(NAMES);
    savedBases = snapshot.section(BASES);
  }

  /** The listing of the file set with an id, if there is one yet. */
  @Nullable Listing find(String id) {
    Listing listing = byId.get(id);
    int number = listing == null ? savedListings.find(id) : -1;
    if (number >= 0) {
      Bytes.In in = savedListings.read(number);
      listing =
          new Listing(
              FileSet.parse(id, resolver.names()),
              in.hash(),
              new Listing.Saved(savedNames, number + " ", in.count(), in.count()));
      add(id, listing);
    }
    return listing;
  }

  void add(String id, Listing listing) {
    byId.put(id, listing);
    for (Glob glob : resolver.patternsOf(listing.fileSet())) {
      byBase.computeIfAbsent(glob.base(), base -> new LinkedHashSet<>()).add(listing);
    }
  }

  /** The listings with a pattern that begins in a folder. */
  Set<Listing> at(String folder) {
    int number = savedBases.find(folder);
    if (number >= 0 && !basesLoaded.get(number)) {
      basesLoaded.set(number);
      savedBases.read(number).texts().forEach(this::find);
    }
    return byBase.getOrDefault(folder, Set.of());
  }

  /** The listings that may have a name. */
  Set<Listing> around(String name) {
    if (byId.isEmpty() && savedListings.size() == 0) {
      return Set.of();
    }
    Set<Listing> around = new LinkedHashSet<>();
    for (String folder = Names.parent(name); folder != null; folder = Names.parent(folder)) {
      around.addAll(at(folder));
    }
    return around;
  }

  void save(SnapshotWriter out) {
    savedListings.keys().forEach(this::find);
    Map<String, Bytes.Out> heads = new LinkedHashMap<>();
    Map<String, Set<String>> bases = new HashMap<>();
    out.section(NAMES);
    byId.forEach(
        (id, listing) -> {
          String prefix = heads.size() + " ";
          heads.put(
              id,
              new Bytes.Out()
                  .hash(listing.hash())
                  .number(out.entries())
                  .number(listing.names().size()));
          listing.names().forEach(name -> out.add(prefix + name));
          resolver
              .patternsOf(listing.fileSet())
              .forEach(glob -> bases.computeIfAbsent(glob.base(), base -> new HashSet<>()).add(id));
        });
    out.section(LISTINGS);
    heads.forEach(out::add);
    out.section(BASES);
    bases.forEach((base, ids) -> out.add(base, new Bytes.Out().texts(ids)));
  }
}
