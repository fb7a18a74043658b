package pcss.caching.maygh;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One node's directory of online peers and of what they hold. Thread-safe. Calls that name a peer
 * which is not online do nothing, since its last messages may arrive after it has left.
 *
 * <p>One lock guards both maps, so they always agree. A pick looks once at each holder of the
 * content, which for the thousand peers of a node takes microseconds.
 */
public final class Coordinator {
  /** The most hashes that are remembered for one peer. More are ignored. */
  public static final int MAX_HELD = 4096;

  private static final int MAX_HASH_LENGTH = 64;
  private static final long MAX_BYTES = 96L << 20;

  private final Allowance allowance;
  private final Map<String, Peer> peers = new HashMap<>();
  private final Locations locations;
  private long picks;

  /**
   * Makes an empty directory.
   *
   * @param changed told when a content gains its first holder here or loses its last. It runs under
   *     the lock, so it must not wait or throw; it may call {@link #holds}.
   */
  public Coordinator(Allowance allowance, Consumer<Content> changed) {
    this(allowance, changed, MAX_BYTES);
  }

  Coordinator(Allowance allowance, Consumer<Content> changed, long maxBytes) {
    this.allowance = allowance;
    this.locations = new Locations(maxBytes, changed);
  }

  /** Brings a peer online, holding nothing and with no allowance, even if it was online before. */
  public synchronized void join(String peer, String swarm, String address) {
    leave(peer);
    peers.put(peer, new Peer(peer, swarm, Prefix.of(address)));
  }

  public synchronized void leave(String peer) {
    Peer gone = peers.remove(peer);
    if (gone != null) {
      gone.hashes.forEach(hash -> locations.remove(hash, gone));
    }
  }

  /** Notes what a peer holds, as far as its own limit and the node's memory allow. */
  public synchronized void have(String peer, Collection<String> hashes) {
    Peer holder = peers.get(peer);
    if (holder == null) {
      return;
    }
    for (String hash : hashes) {
      if (holder.hashes.size() == MAX_HELD || !locations.hasRoomFor(holder.swarm)) {
        return;
      }
      if (hash.length() <= MAX_HASH_LENGTH && holder.hashes.add(hash)) {
        locations.add(hash, holder);
      }
    }
  }

  public synchronized void drop(String peer, Collection<String> hashes) {
    Peer holder = peers.get(peer);
    if (holder == null) {
      return;
    }
    for (String hash : hashes) {
      if (holder.hashes.remove(hash)) {
        locations.remove(hash, holder);
      }
    }
  }

  /** Takes a peer's own totals for its period, in place of what picks have charged meanwhile. */
  public synchronized void ledger(String peer, long downloaded, long uploaded) {
    Peer reporter = peers.get(peer);
    if (reporter != null) {
      reporter.remaining = allowance.remaining(downloaded, uploaded);
    }
  }

  /**
   * Chooses a holder that may upload {@code size} more bytes, and charges it for them. One that is
   * already paired with the asker comes first, as it needs no new connection, then one near it.
   * Equals take turns. Nobody is chosen for a size below 1.
   */
  public synchronized Optional<String> pick(Content content, long size, Asker asker) {
    Peer local = peers.get(asker.id());
    if (size < 1 || (local != null && !local.swarm.equals(content.swarm()))) {
      return Optional.empty();
    }
    long prefix = local != null ? local.prefix : Prefix.of(asker.address());
    Peer best = null;
    int bestRank = -1;
    for (Peer holder : locations.holdersOf(content)) {
      if (holder.remaining < size || holder == local || asker.avoid().contains(holder.id)) {
        continue;
      }
      int rank =
          holder.isPairedWith(asker.id())
              ? 2
              : prefix != Prefix.NONE && holder.prefix == prefix ? 1 : 0;
      if (best == null
          || rank > bestRank
          || (rank == bestRank && holder.lastPicked < best.lastPicked)) {
        best = holder;
        bestRank = rank;
      }
    }
    if (best == null) {
      return Optional.empty();
    }
    best.remaining -= size;
    best.lastPicked = ++picks;
    best.pairWith(asker.id());
    if (local != null) {
      local.pairWith(best.id);
    }
    return Optional.of(best.id);
  }

  /** Whether a peer here holds the content, whatever is left of its allowance. */
  public synchronized boolean holds(Content content) {
    return !locations.holdersOf(content).isEmpty();
  }

  /** A copy of all that peers here hold. */
  public synchronized Collection<Content> held() {
    return locations.contents();
  }
}
