package pcss.caching.maygh;

import java.util.HashSet;
import java.util.Set;

/** One online browser. Its coordinator's lock guards it. */
final class Peer {
  final String id;
  final Swarm swarm;

  /** Its number in the swarm, which another peer gets after it has left. */
  final int seat;

  final long prefix;
  final Set<String> hashes = new HashSet<>();

  /** The bytes that it may still be asked for: none until it has sent its ledger. */
  long remaining;

  /** The number of the pick that last chose it. */
  long lastPicked;

  Peer(String id, Swarm swarm, int seat, long prefix) {
    this.id = id;
    this.swarm = swarm;
    this.seat = seat;
    this.prefix = prefix;
  }

  boolean canServe(long size, Asker asker) {
    return remaining >= size && !id.equals(asker.id()) && !asker.avoid().contains(id);
  }
}
