package jbuild.cache;

import java.net.URI;
import jbuild.model.SharingSettings;

/**
 * The clients for servers. They are a jar within the program's own, so other runs never open it.
 */
public interface RemoteClients {
  /** A client for Bazel's HTTP cache protocol. */
  Cache cache(URI address);

  /** A client for the Remote Execution API. */
  Cluster cluster(URI address, SharingSettings settings);
}
