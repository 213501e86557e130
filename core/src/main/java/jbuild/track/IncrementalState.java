package jbuild.track;

import java.util.LinkedHashMap;
import java.util.Map;
import jbuild.graph.Key;
import jbuild.store.Codec;
import jbuild.text.Bytes;

/**
 * What the files that an incremental job has left in place were made from.
 *
 * @param definition a hash of the job's rule, and of the variables and programs that it names
 * @param used all that its runs turned out to use since one started from nothing, each with the
 *     value that it had when a run last used it
 */
record IncrementalState(long definition, Map<Key, Long> used) {
  static final Codec<IncrementalState> CODEC =
      new Codec<>() {
        @Override
        public void write(IncrementalState state, Bytes.Out out) {
          out.hash(state.definition).number(state.used.size());
          state.used.forEach((key, value) -> out.number(key.kind()).text(key.name()).hash(value));
        }

        @Override
        public IncrementalState read(Bytes.In in) {
          long definition = in.hash();
          Map<Key, Long> used = new LinkedHashMap<>();
          for (int left = in.count(); left > 0; left--) {
            used.put(new Key((char) in.count(), in.text()), in.hash());
          }
          return new IncrementalState(definition, used);
        }
      };
}
