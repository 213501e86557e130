package jbuild.files;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import jbuild.snapshot.Section;
import jbuild.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * What a snapshot says that a build saw in one folder: the names that it looked at, with their
 * stamps, and the folder's listing if it read that.
 */
public final class SavedFolder {
  /** The snapshot's section, which has an entry for each folder. */
  static final String SECTION = "stamps";

  /** Stands for the folder of the names that have none, such as "." and "/". */
  static final String NO_FOLDER = "";

  /** The fingerprint of a stamp that was not read, or that cannot vouch for what was read. */
  static final long UNKNOWN = 0;

  static final int FILE = 1;
  static final int LINK = 2;
  static final int LISTED = 4;

  /** The build saw the name in more than one state, or too soon after a change. */
  static final int DOUBTFUL = 8;

  /**
   * One name.
   *
   * @param last the name's last part
   */
  record Entry(String last, int flags, long fingerprint) {
    boolean is(int flag) {
      return (flags & flag) != 0;
    }
  }

  private final String name;
  private final boolean listed;
  private final long listedFingerprint;
  private final int files;
  private final List<String> links;
  private final Section section;
  private final int number;

  /** Where the names begin in the folder's entry. */
  private final int namesStart;

  SavedFolder(Section section, int number) {
    Bytes.In in = section.read(number);
    this.section = section;
    this.number = number;
    name = section.key(number);
    listed = in.count() == 1;
    listedFingerprint = in.hash();
    files = in.count();
    links = in.texts();
    namesStart = in.position();
  }

  /**
   * Encodes a folder.
   *
   * @param listedFingerprint that of the folder's stamp when it was listed, or null if it was not
   */
  static Bytes.Out encode(String folder, @Nullable Long listedFingerprint, List<Entry> entries) {
    int files = 0;
    List<String> links = new ArrayList<>();
    for (Entry entry : entries) {
      files += entry.is(FILE) ? 1 : 0;
      if (entry.is(LINK)) {
        links.add(nameIn(folder, entry.last));
      }
    }
    Bytes.Out out = new Bytes.Out().number(listedFingerprint == null ? 0 : 1);
    out.hash(listedFingerprint == null ? UNKNOWN : listedFingerprint).number(files).texts(links);
    for (Entry entry : entries) {
      out.text(entry.last).number(entry.flags).hash(entry.fingerprint);
    }
    return out;
  }

  static String nameIn(String folder, String last) {
    return folder.equals(NO_FOLDER) ? last : Names.prefix(folder) + last;
  }

  /**
   * The fingerprint of what is under a name. A folder's leaves out its times, which only tell of
   * its entries.
   *
   * @param own the name's own stamp
   * @param target the stamp of what it leads to, which is the same unless it is a link
   */
  static long fingerprint(Stamp own, Stamp target) {
    long ofTarget = target.isFolder() ? Stamp.mix(0, target.inode()) | 1 : target.fingerprint();
    return own.link() ? Stamp.mix(ofTarget, own.fingerprint()) | 1 : ofTarget;
  }

  /** The fingerprint of a folder's stamp that was read just before its entries. */
  static long fingerprintOfListing(Stamp folder) {
    return folder.present() && !folder.changedBefore(Stamp.now()) ? UNKNOWN : folder.fingerprint();
  }

  /** The folder's name. */
  public String name() {
    return name;
  }

  /** Whether the build read the folder's entries. */
  public boolean wasListed() {
    return listed;
  }

  long listedFingerprint() {
    return listedFingerprint;
  }

  /** How many of the names were regular files. */
  public int files() {
    return files;
  }

  /** The names that were symbolic links. */
  public List<String> links() {
    return links;
  }

  List<Entry> entries() {
    Bytes.In in = section.read(number).skip(namesStart);
    List<Entry> entries = new ArrayList<>();
    while (in.hasMore()) {
      entries.add(new Entry(in.text(), in.count(), in.hash()));
    }
    return entries;
  }

  /** Goes through the names that the build looked at, each with whether it was a regular file. */
  public void forEachName(BiConsumer<String, Boolean> action) {
    for (Entry entry : entries()) {
      if (entry.fingerprint != UNKNOWN) {
        action.accept(nameIn(name, entry.last), entry.is(FILE));
      }
    }
  }
}
