package jbuild.files;

import jbuild.store.Codec;
import jbuild.text.Bytes;

/**
 * A name's stamp together with a hash of its content, as they were at one moment.
 *
 * @param value a hash of the bytes and the executable bit, or a constant for what is not a regular
 *     file; links are followed
 * @param identity the same as {@code value}, except that for a link it is a hash of the path that
 *     the link holds
 * @param settled whether the stamp was old enough that any later change is sure to alter it
 * @param since when this process first saw the stamp, on the clock of {@link Stamp#now}; 0 if the
 *     state came from the store
 * @param altered the change time of the first stamp that had this value, which a touch leaves alone
 */
public record FileState(
    Stamp stamp, long value, long identity, boolean settled, long since, long altered) {
  /** The value of a name that does not exist, or of a broken link. */
  public static final long ABSENT = 0;

  /** The value of any folder. */
  public static final long FOLDER = 1;

  static final long SPECIAL = 2;

  /** The stored form of a state. Only the settled states of regular files are stored. */
  static final Codec<FileState> CODEC =
      new Codec<>() {
        @Override
        public boolean lasts(FileState state) {
          return state.settled;
        }

        @Override
        public void write(FileState state, Bytes.Out out) {
          Stamp stamp = state.stamp;
          out.number(stamp.size()).hash(stamp.modified()).hash(stamp.changed());
          out.number(stamp.inode()).number((stamp.executable() ? 1 : 0) + (stamp.link() ? 2 : 0));
          out.hash(state.value).number(stamp.changed() - state.altered);
        }

        @Override
        public FileState read(Bytes.In in) {
          long size = in.number();
          long modified = in.hash();
          long changed = in.hash();
          long inode = in.number();
          int flags = in.count();
          long value = in.hash();
          Stamp stamp =
              new Stamp(Stamp.Kind.FILE, size, modified, changed, inode, flags % 2 == 1, flags > 1);
          return new FileState(stamp, value, value, true, 0, changed - in.number());
        }
      };
}
