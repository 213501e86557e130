package jbuild.files;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import jbuild.snapshot.Section;
import jbuild.snapshot.SnapshotWriter;
import org.jspecify.annotations.Nullable;

/**
 * All that the plan and the graph have seen of the disk: each name's stamp, and each folder's
 * listing. It goes into the snapshot, where a {@link StampComparison} finds what a later build
 * would see differently.
 *
 * <p>A name that was seen in two states is <em>doubtful</em>, since it is not known which of them
 * the build rests on. That lasts until {@link #reset} says that the build has caught up with it.
 * For any thread.
 */
public final class StampIndex {
  /**
   * How a name was last seen.
   *
   * @param flags those of a {@link SavedFolder.Entry}, except for being listed
   * @param resetAt the {@link #clock} at its last reset, or 0
   */
  private record Seen(long fingerprint, int flags, boolean present, long resetAt) {
    Seen doubted() {
      return new Seen(fingerprint, flags | SavedFolder.DOUBTFUL, present, resetAt);
    }

    boolean isDoubtful() {
      return (flags & SavedFolder.DOUBTFUL) != 0;
    }
  }

  private record Listing(long fingerprint, List<String> names, long at) {}

  private static final Seen NEVER = new Seen(SavedFolder.UNKNOWN, 0, false, 0);

  private final Map<String, Seen> seen = new ConcurrentHashMap<>();
  private final Map<String, Listing> listings = new ConcurrentHashMap<>();

  /** Counts listings and resets, to tell which of two came first. */
  private final AtomicLong clock = new AtomicLong();

  /** What earlier processes saw. */
  private Section saved = Section.EMPTY;

  StampIndex() {}

  Section saved() {
    return saved;
  }

  /** Forgets everything, since the plan is about to be made again and every key to be checked. */
  public void clear() {
    seen.clear();
    listings.clear();
    saved = Section.EMPTY;
  }

  /**
   * Goes on from a snapshot. The caller must go on to {@link Disk#catchUp} with each name that the
   * finished comparison has found.
   */
  public void resume(StampComparison comparison) {
    clear();
    saved = comparison.folders;
    for (StampComparison.Relisted folder : comparison.relisted) {
      listed(folder.folder(), folder.fingerprint(), folder.names());
    }
  }

  void found(String name, Stamp own, Stamp target) {
    long fingerprint = SavedFolder.fingerprint(own, target);
    Seen known = seen.get(name);
    if (known == null || known.fingerprint != fingerprint) {
      seen.merge(
          name,
          seenAs(own, target, 0),
          (before, now) ->
              before.fingerprint == now.fingerprint
                  ? before
                  : new Seen(now.fingerprint, now.flags, now.present, before.resetAt).doubted());
    }
  }

  private static Seen seenAs(Stamp own, Stamp target, long resetAt) {
    long now = Stamp.now();
    boolean settled =
        (!own.link() || own.changedBefore(now)) && (!target.isFile() || target.changedBefore(now));
    int flags =
        (target.isFile() ? SavedFolder.FILE : 0)
            + (own.link() ? SavedFolder.LINK : 0)
            + (settled ? 0 : SavedFolder.DOUBTFUL);
    return new Seen(SavedFolder.fingerprint(own, target), flags, own.present(), resetAt);
  }

  /** Forgets what was seen of a name before these stamps were read. */
  void reset(String name, Stamp own, Stamp target) {
    seen.put(name, seenAs(own, target, clock.incrementAndGet()));
  }

  void listed(String folder, long fingerprint, List<String> names) {
    Listing before = listings.put(folder, new Listing(fingerprint, names, clock.incrementAndGet()));
    if (before != null && !before.names.equals(names)) {
      Set<String> differing = new HashSet<>(names);
      for (String name : before.names) {
        if (!differing.remove(name)) {
          differing.add(name);
        }
      }
      for (String name : differing) {
        seen.merge(
            name,
            NEVER.doubted(),
            (known, unused) -> known.resetAt > before.at ? known : known.doubted());
      }
    }
  }

  /** The names that have become doubtful in this process, in order. */
  public List<String> doubtful() {
    List<String> names = new ArrayList<>();
    seen.forEach(
        (name, how) -> {
          if (how.isDoubtful()) {
            names.add(name);
          }
        });
    Collections.sort(names);
    return names;
  }

  /** The names that were regular files when they were last seen. */
  Set<String> files() {
    Set<String> files = new HashSet<>();
    for (int number = 0; number < saved.size(); number++) {
      new SavedFolder(saved, number)
          .forEachName(
              (name, isFile) -> {
                if (isFile && !seen.containsKey(name)) {
                  files.add(name);
                }
              });
    }
    seen.forEach(
        (name, how) -> {
          if ((how.flags & SavedFolder.FILE) != 0) {
            files.add(name);
          }
        });
    return files;
  }

  /**
   * Writes it into a snapshot.
   *
   * @param awaited whether it would matter if a name that is missing appeared
   */
  public void save(SnapshotWriter out, Predicate<String> awaited) {
    Map<String, Map<String, Seen>> byFolder = new HashMap<>();
    seen.forEach(
        (name, how) ->
            byFolder
                .computeIfAbsent(
                    Objects.requireNonNullElse(Names.parent(name), SavedFolder.NO_FOLDER),
                    folder -> new HashMap<>())
                .put(name, how));
    listings.keySet().forEach(folder -> byFolder.putIfAbsent(folder, Map.of()));
    out.section(SavedFolder.SECTION);
    for (int number = 0; number < saved.size(); number++) {
      if (!byFolder.containsKey(saved.key(number))) {
        out.copy(saved, number);
      }
    }
    byFolder.forEach((folder, names) -> save(out, folder, names, awaited));
  }

  private void save(
      SnapshotWriter out, String folder, Map<String, Seen> seenHere, Predicate<String> awaited) {
    int number = saved.find(folder);
    SavedFolder former = number < 0 ? null : new SavedFolder(saved, number);
    Map<String, SavedFolder.Entry> formerEntries = new HashMap<>();
    if (former != null) {
      former
          .entries()
          .forEach(entry -> formerEntries.put(SavedFolder.nameIn(folder, entry.last()), entry));
    }
    Listing listing = listings.get(folder);
    Views views =
        new Views(
            former != null && former.wasListed(),
            listing,
            listing == null ? Set.of() : new HashSet<>(listing.names));
    Set<String> all = new HashSet<>(seenHere.keySet());
    all.addAll(formerEntries.keySet());
    all.addAll(views.listed);
    List<SavedFolder.Entry> entries = new ArrayList<>(all.size());
    for (String name : all) {
      Seen how = seenHere.getOrDefault(name, NEVER);
      SavedFolder.Entry entry =
          views.combine(
              folder.equals(SavedFolder.NO_FOLDER) ? name : Names.last(name),
              name,
              formerEntries.get(name),
              how);
      boolean gone =
          entry.flags() == 0
              && !how.present
              && (how.fingerprint != SavedFolder.UNKNOWN
                  || entry.fingerprint() == SavedFolder.UNKNOWN);
      if (!gone || awaited.test(name)) {
        entries.add(entry);
      }
    }
    Long listed =
        listing != null
            ? Long.valueOf(listing.fingerprint)
            : views.wasListed ? Long.valueOf(requireNonNull(former).listedFingerprint()) : null;
    boolean exists = listed != null && listed != Stamp.ABSENT.fingerprint();
    if (!entries.isEmpty() || exists || (listed != null && awaited.test(folder))) {
      out.add(folder, SavedFolder.encode(folder, listed, entries));
    }
  }

  /**
   * The listings of one folder.
   *
   * @param wasListed whether the former snapshot has one
   * @param listing this process's last one, if any
   * @param listed the names in that
   */
  private record Views(boolean wasListed, @Nullable Listing listing, Set<String> listed) {
    /** Makes one entry of all that was seen of a name. It is doubtful unless all of that agrees. */
    SavedFolder.Entry combine(
        String last, String name, SavedFolder.@Nullable Entry saved, Seen how) {
      boolean stamped = how.fingerprint != SavedFolder.UNKNOWN;
      SavedFolder.Entry former = how.resetAt > 0 ? null : saved;
      boolean formerlyListed = former != null && former.is(SavedFolder.LISTED);
      boolean resetLast = how.resetAt > (listing == null ? 0 : listing.at);
      boolean isListed =
          resetLast
              ? how.present && (wasListed || listing != null)
              : listing == null ? formerlyListed : listed.contains(name);
      boolean doubtful =
          how.isDoubtful()
              || (former != null && former.is(SavedFolder.DOUBTFUL))
              || (former != null
                  && stamped
                  && former.fingerprint() != SavedFolder.UNKNOWN
                  && former.fingerprint() != how.fingerprint)
              || (wasListed && how.resetAt == 0 && formerlyListed != isListed)
              || (stamped && (wasListed || listing != null) && how.present != isListed);
      int kind =
          (stamped || former == null ? how.flags : former.flags())
              & (SavedFolder.FILE | SavedFolder.LINK);
      return new SavedFolder.Entry(
          last,
          kind + (isListed ? SavedFolder.LISTED : 0) + (doubtful ? SavedFolder.DOUBTFUL : 0),
          stamped || former == null ? how.fingerprint : former.fingerprint());
    }
  }
}
