package jbuild.remote;

import java.net.URI;
import jbuild.cache.Cache;
import jbuild.cache.Cluster;
import jbuild.cache.RemoteClients;
import jbuild.jvm.Clock;
import jbuild.model.SharingSettings;

/** Makes the clients of this module. Core loads it by name, and only when a server is used. */
public final class ClientFactory implements RemoteClients {

  /** Core calls this by reflection. */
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
