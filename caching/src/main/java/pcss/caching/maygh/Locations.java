package pcss.caching.maygh;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The map from content to the peers that hold it. Its coordinator's lock guards it.
 *
 * <p>A swarm may grow only while it takes less memory than is still free. So the map is bounded,
 * and a swarm whose peers claim without end takes half of it and leaves room for the others.
 */
final class Locations {
  /** Estimates of the heap that an entry takes, with the peer's own record of it. */
  private static final int CONTENT_BYTES = 160;

  private static final int HOLDER_BYTES = 160;

  private final Map<Content, List<Peer>> holders = new HashMap<>();
  private final Map<String, Long> bytesBySwarm = new HashMap<>();
  private final Consumer<Content> changed;
  private long freeBytes;

  Locations(long maxBytes, Consumer<Content> changed) {
    this.freeBytes = maxBytes;
    this.changed = changed;
  }

  boolean hasRoomFor(String swarm) {
    return bytesBySwarm.getOrDefault(swarm, 0L) + CONTENT_BYTES + HOLDER_BYTES <= freeBytes;
  }

  /** The peer must not be a holder yet. */
  void add(String hash, Peer peer) {
    Content content = new Content(peer.swarm, hash);
    List<Peer> peers = holders.computeIfAbsent(content, c -> new ArrayList<>(2));
    peers.add(peer);
    boolean first = peers.size() == 1;
    charge(peer.swarm, HOLDER_BYTES + (first ? CONTENT_BYTES : 0));
    if (first) {
      changed.accept(content);
    }
  }

  /** The peer must be a holder. */
  void remove(String hash, Peer peer) {
    Content content = new Content(peer.swarm, hash);
    List<Peer> peers = Objects.requireNonNull(holders.get(content));
    peers.remove(peer);
    boolean last = peers.isEmpty();
    charge(peer.swarm, -HOLDER_BYTES - (last ? CONTENT_BYTES : 0));
    if (last) {
      holders.remove(content);
      changed.accept(content);
    }
  }

  List<Peer> holdersOf(Content content) {
    return holders.getOrDefault(content, List.of());
  }

  List<Content> contents() {
    return new ArrayList<>(holders.keySet());
  }

  private void charge(String swarm, long bytes) {
    freeBytes -= bytes;
    bytesBySwarm.merge(swarm, bytes, (a, b) -> a + b == 0 ? null : a + b);
  }
}
