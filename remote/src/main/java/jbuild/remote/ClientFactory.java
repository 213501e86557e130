package jbuild.remote;

import java.net.URI;
import jbuild.cache.Cache;
import jbuild.cache.Cluster;
import jbuild.cache.RemoteClients;
import jbuild.jvm.Clock;
import jbuild.rules.SharingSettings;

/** This module's entry, which core finds by its name. */
public final class ClientFactory implements RemoteClients {
  /** Core calls this. */
  public ClientFactory() {}

  @Override
  public Cache cache(URI address) {
    return new HttpCache(address, System.getenv(), Clock.SYSTEM);
  }

  @Override
  public Cluster cluster(URI address, SharingSettings settings) {
    return new RemoteExecution(
        new GrpcConnection(address, settings.headers(), Clock.SYSTEM), settings, Clock.SYSTEM);
  }
}
