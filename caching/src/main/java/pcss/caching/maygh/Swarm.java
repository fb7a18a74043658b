package pcss.caching.maygh;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The peers that may serve each other, and which of them hold each hash. Its coordinator's lock
 * guards it. Holders are bits, since a peer comes and goes with its whole store.
 */
final class Swarm {
  final String name;

  /** The seats of each hash's holders. None is empty. */
  final Map<String, BitSet> holders = new HashMap<>();

  /** An estimate of the heap that its peers' announcements take. */
  long bytes;

  private final BitSet taken = new BitSet();
  private @Nullable Peer[] seats = new Peer[1];

  Swarm(String name) {
    this.name = name;
  }

  Peer seat(String id, long prefix) {
    Peer peer = new Peer(id, this, taken.nextClearBit(0), prefix);
    if (peer.seat == seats.length) {
      seats = Arrays.copyOf(seats, 2 * seats.length);
    }
    taken.set(peer.seat);
    seats[peer.seat] = peer;
    return peer;
  }

  /** The peer must hold nothing any more. */
  void unseat(Peer peer) {
    taken.clear(peer.seat);
    seats[peer.seat] = null;
  }

  boolean isEmpty() {
    return taken.isEmpty();
  }

  /** The holder that has waited longest, among those near the asker if one of them can serve. */
  @Nullable Peer choose(BitSet held, long size, Asker asker, long prefix) {
    Peer best = null;
    boolean bestIsNear = false;
    for (int seat = held.nextSetBit(0); seat >= 0; seat = held.nextSetBit(seat + 1)) {
      Peer holder = Objects.requireNonNull(seats[seat]);
      boolean near = holder.prefix == prefix && prefix != Prefix.NONE;
      if ((best == null || (near == bestIsNear ? holder.lastPicked < best.lastPicked : near))
          && holder.canServe(size, asker)) {
        best = holder;
        bestIsNear = near;
      }
    }
    return best;
  }
}
