package pcss.caching.maygh;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One node's directory of online peers and of what they hold. Thread-safe. Calls that name a peer
 * which is not online do nothing, since its last messages may arrive after it has left.
 *
 * <p>One lock guards both maps, so they always agree. A pick looks at most once at each holder of
 * the content, which for the thousand peers of a node takes microseconds.
 *
 * <p>A swarm may grow only while it takes less memory than is still free. So the directory is
 * bounded, and a swarm whose peers claim without end takes half and leaves room for the others.
 */
public final class Coordinator {
  /** The most hashes that are remembered for one peer. More are ignored. */
  public static final int MAX_HELD = 4096;

  private static final int MAX_HASH_LENGTH = 64;
  private static final long MAX_BYTES = 96L << 20;

  /** Estimates of the heap that a hash takes in a swarm of a thousand, and in one peer's set. */
  private static final int CONTENT_BYTES = 320;

  private static final int HOLDER_BYTES = 150;

  private final Allowance allowance;
  private final Consumer<Content> changed;
  private final Map<String, Peer> peers = new HashMap<>();
  private final Map<String, Swarm> swarms = new HashMap<>();
  private final Pairs pairs = new Pairs();
  private long freeBytes;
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
    this.changed = changed;
    this.freeBytes = maxBytes;
  }

  /** Brings a peer online, holding nothing and with no allowance, even if it was online before. */
  public synchronized void join(String peer, String swarm, String address) {
    leave(peer);
    peers.put(peer, swarms.computeIfAbsent(swarm, Swarm::new).seat(peer, Prefix.of(address)));
  }

  public synchronized void leave(String peer) {
    pairs.forget(peer);
    Peer gone = peers.remove(peer);
    if (gone == null) {
      return;
    }
    gone.hashes.forEach(hash -> removeHolder(hash, gone));
    gone.swarm.unseat(gone);
    if (gone.swarm.isEmpty()) {
      swarms.remove(gone.swarm.name);
    }
  }

  /** Notes what a peer holds, as far as its own limit and the node's memory allow. */
  public synchronized void have(String peer, Collection<String> hashes) {
    Peer holder = peers.get(peer);
    if (holder == null) {
      return;
    }
    for (String hash : hashes) {
      if (holder.hashes.size() == MAX_HELD || holder.swarm.bytes >= freeBytes) {
        return;
      }
      if (hash.length() <= MAX_HASH_LENGTH && holder.hashes.add(hash)) {
        addHolder(hash, holder);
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
        removeHolder(hash, holder);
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
    Swarm swarm = swarms.get(content.swarm());
    Peer local = peers.get(asker.id());
    if (swarm == null || size < 1 || (local != null && local.swarm != swarm)) {
      return Optional.empty();
    }
    BitSet held = swarm.holders.get(content.hash());
    if (held == null) {
      return Optional.empty();
    }
    Peer holder = partner(swarm, held, size, asker);
    if (holder == null) {
      long prefix = local != null ? local.prefix : Prefix.of(asker.address());
      holder = swarm.choose(held, size, asker, prefix);
    }
    if (holder == null) {
      return Optional.empty();
    }
    holder.remaining -= size;
    holder.lastPicked = ++picks;
    pairs.add(asker.id(), holder.id);
    return Optional.of(holder.id);
  }

  /** Whether a peer here holds the content, whatever is left of its allowance. */
  public synchronized boolean holds(Content content) {
    Swarm swarm = swarms.get(content.swarm());
    return swarm != null && swarm.holders.containsKey(content.hash());
  }

  /** A copy of all that peers here hold. */
  public synchronized Collection<Content> held() {
    List<Content> all = new ArrayList<>();
    for (Swarm swarm : swarms.values()) {
      swarm.holders.keySet().forEach(hash -> all.add(new Content(swarm.name, hash)));
    }
    return all;
  }

  private @Nullable Peer partner(Swarm swarm, BitSet held, long size, Asker asker) {
    for (String id : pairs.of(asker.id())) {
      Peer peer = peers.get(id);
      if (peer != null
          && peer.swarm == swarm
          && held.get(peer.seat)
          && peer.canServe(size, asker)) {
        return peer;
      }
    }
    return null;
  }

  private void addHolder(String hash, Peer peer) {
    BitSet held = peer.swarm.holders.computeIfAbsent(hash, absent -> new BitSet());
    boolean first = held.isEmpty();
    held.set(peer.seat);
    charge(peer.swarm, HOLDER_BYTES + (first ? CONTENT_BYTES : 0));
    if (first) {
      changed.accept(new Content(peer.swarm.name, hash));
    }
  }

  private void removeHolder(String hash, Peer peer) {
    BitSet held = Objects.requireNonNull(peer.swarm.holders.get(hash));
    held.clear(peer.seat);
    charge(peer.swarm, -HOLDER_BYTES - (held.isEmpty() ? CONTENT_BYTES : 0));
    if (held.isEmpty()) {
      peer.swarm.holders.remove(hash);
      changed.accept(new Content(peer.swarm.name, hash));
    }
  }

  private void charge(Swarm swarm, long bytes) {
    swarm.bytes += bytes;
    freeBytes -= bytes;
  }
}
