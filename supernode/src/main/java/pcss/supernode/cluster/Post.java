package pcss.supernode.cluster;

import java.io.Closeable;
import java.io.IOException;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.trust.Identity;
import pcss.supernode.cluster.trust.Trust;
import pcss.vfs.drive.Storage;

/**
 * What a node with a certificate has, even while it only waits for a guest: one port, no engine.
 */
record Post(
    Identity identity,
    Ports ports,
    Members members,
    Trust trust,
    Registry registry,
    Links links,
    Switchboard board)
    implements Closeable {

  static Post open(Storage storage, Seat seat, Ports ports) throws IOException {
    Members members = seat.members();
    Registry registry = new Registry(storage, seat, members);
    registry.refresh();
    Trust trust = new Trust(seat.identity(), members);
    Switchboard board = Switchboard.open(ports.socket(Address.Service.CALLS), trust, members);
    return new Post(
        seat.identity(), ports, members, trust, registry, new Links(trust, members), board);
  }

  @Override
  public void close() throws IOException {
    links.close();
    board.close();
  }
}
