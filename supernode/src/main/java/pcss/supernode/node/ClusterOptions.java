package pcss.supernode.node;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.ClusterSettings;
import pcss.supernode.cluster.copies.RepairPolicy;
import pcss.supernode.cluster.reading.CacheSizes;
import pcss.supernode.cluster.roster.Address;

/** The settings of {@link NodeSettings} that matter only with other nodes. Not thread-safe. */
final class ClusterOptions {
  @Nullable Integer port;
  @Nullable Address advertise;
  @Nullable String zone;
  @Nullable String invite;
  int edgeLevel;
  RepairPolicy repair = RepairPolicy.DEFAULT;
  int snapshotEvery = 10_000;
  CacheSizes caches = CacheSizes.defaults();

  ClusterSettings on(Endpoint endpoint) throws IOException {
    return new ClusterSettings(
        endpoint.address().getAddress(),
        endpoint.hostToShow(),
        port,
        advertise,
        zone,
        edgeLevel,
        invite,
        repair,
        snapshotEvery,
        caches);
  }
}
