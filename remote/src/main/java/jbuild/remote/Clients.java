package jbuild.remote;

import java.net.URI;
import jbuild.cache.Cache;
import jbuild.cache.Cluster;
import jbuild.cache.Connector;
import jbuild.rules.Sharing;

/** This module's entry, which core finds by its name. */
public final class Clients implements Connector {
  /** Core calls this. */
  public Clients() {}

  @Override
  public Cache cache(URI address) {
    return new HttpCache(address, System.getenv(), Thread::sleep);
  }

  @Override
  public Cluster cluster(URI address, Sharing settings) {
    return new Executions(new Connection(address, settings.headers()), settings);
  }
}
