package jbuild.remote;

import jbuild.cache.Digest;
import jbuild.remote.wire.Wire;

/** Turns digests to and from their form on the wire. */
final class Digests {
  private Digests() {}

  static Wire.Digest wire(Digest digest) {
    return Wire.Digest.newBuilder().setHash(digest.hash()).setSize(digest.size()).build();
  }

  static Digest of(Wire.Digest digest) {
    return new Digest(digest.getHash(), digest.getSize());
  }
}
