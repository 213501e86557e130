package jbuild.cache;

import java.net.URI;
import jbuild.model.SharingSettings;

/**
 * Creates the clients for cache servers and clusters. The implementation is in a jar inside
 * jbuild's own, so that builds which use no server never open it.
 */
public interface RemoteClients {
  /** A client for Bazel's HTTP cache protocol. */
  Cache cache(URI address);

  /** A client for the Remote Execution API. */
  Cluster cluster(URI address, SharingSettings settings);
}
