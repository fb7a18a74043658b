package pcss.supernode.rest;

import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;
import pcss.index.SearchIndex;
import pcss.streaming.plain.Hls;
import pcss.supernode.accounts.Accounts;
import pcss.supernode.cluster.Cluster;
import pcss.supernode.delivery.Delivery;
import pcss.supernode.peers.Swarms;
import pcss.supernode.shares.Shares;
import pcss.supernode.streams.Streams;
import pcss.supernode.thumbnails.Thumbnails;
import pcss.vfs.drive.Storage;

/**
 * The parts of a node that the routes use.
 *
 * @param sftp waits for that listener, which starts beside this one
 */
public record Services(
    Storage storage,
    Accounts accounts,
    Shares shares,
    SearchIndex index,
    Thumbnails thumbnails,
    Cluster cluster,
    Videos videos,
    Swarms swarms,
    Supplier<Sftp> sftp) {
  /** All that layered video takes. */
  public record Videos(Streams streams, Delivery delivery, Hls hls, Clock clock) {}

  /** The SFTP listener, with its public keys as in a known_hosts file. */
  public record Sftp(int port, String fingerprint, List<String> hostKeys) {}
}
