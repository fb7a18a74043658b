package pcss.caching.rtdc;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * The network, as one node's {@link Rtdc} sees it. No method may block, and each future must end in
 * good time. An empty answer means that the key is unknown.
 */
public interface Overlay<V> {
  /** How far the key's owner is, where 1 is the nearest neighbour and 0 this node. */
  double distance(long key);

  CompletableFuture<Optional<V>> askOwner(long key);

  /** Calls a neighbour's {@link Rtdc#answer}. */
  CompletableFuture<Optional<V>> askNeighbour(String neighbour, long key);

  /** Calls a neighbour's {@link Rtdc#followedBy}. */
  CompletableFuture<Optional<Set<Long>>> follow(String neighbour, long digest);

  /** Calls a follower's {@link Rtdc#neighbourChanged}. The message may be lost. */
  void tell(String follower, long key, boolean cached);

  /** Calls a neighbour's {@link Rtdc#drop}. The message may be lost. */
  void warn(String neighbour, long key);
}
