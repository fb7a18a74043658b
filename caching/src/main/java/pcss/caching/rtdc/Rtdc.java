package pcss.caching.rtdc;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * One node's cache of lookups, by Requests Times Distance with cooperation. Thread-safe; no method
 * blocks.
 *
 * <p>A node knows the keys that its neighbours cache. Such a key is only as far as that neighbour,
 * so it seldom earns a place here too, and neighbours come to hold different keys.
 *
 * <p>A node <em>follows</em> its neighbours, which then tell it of each change. Following is
 * renewed each round with a digest of the keys, so lost messages and restarts mend themselves, and
 * two nodes need not agree that they are neighbours.
 */
public final class Rtdc<V> {
  /** A follower that is silent for this many rounds is told no more. */
  private static final int FOLLOWER_ROUNDS = 3;

  /** Who a lookup was put to. */
  public enum Source {
    CACHE,
    NEIGHBOUR,
    OWNER
  }

  /** The end of a lookup. An empty value is never cached. */
  public record Answer<V>(Optional<V> value, Source source) {}

  private record Neighbour(String id, double distance, KeySet keys) {}

  private record Change(long key, boolean cached) {}

  private final Overlay<V> overlay;

  // All guarded by this, which is never held during a call to the overlay.
  private final RankedEntries<V> entries;
  private final KeySet ownKeys = new KeySet();
  private final Map<String, Long> followedAt = new LinkedHashMap<>();
  private List<Neighbour> nearestFirst = List.of();
  private long round;

  /**
   * @param capacity how many entries to keep; 0 for none
   * @param window how many of the latest requests count
   */
  public Rtdc(int capacity, int window, Overlay<V> overlay) {
    this.overlay = overlay;
    this.entries =
        new RankedEntries<>(
            capacity,
            window,
            (key, toOwner) -> neighbourWith(key, toOwner).map(Neighbour::distance).orElse(toOwner));
  }

  /** A window that is long enough to tell the entries of a cache apart. */
  public static int windowFor(int capacity) {
    return (int) Math.min(Integer.MAX_VALUE, Math.max(1000, 10L * capacity));
  }

  /** Looks a key up here, at a neighbour that caches it, or at its owner. Counts as a request. */
  public CompletableFuture<Answer<V>> lookup(long key) {
    Optional<V> cached = hit(key);
    if (cached.isPresent()) {
      return completedFuture(new Answer<>(cached, Source.CACHE));
    }
    double toOwner = overlay.distance(key);
    return neighbourWith(key, toOwner)
        .map(
            neighbour ->
                overlay
                    .askNeighbour(neighbour.id, key)
                    .thenApply(value -> new Answer<>(value, Source.NEIGHBOUR))
                    .exceptionallyCompose(silent -> askOwner(key)))
        .orElseGet(() -> askOwner(key))
        .thenApply(
            answer -> {
              answer.value.ifPresent(value -> learn(key, value, toOwner));
              return answer;
            });
  }

  /** The value in this node's cache. Does not count as a request. */
  public synchronized Optional<V> peek(long key) {
    return entries.get(key);
  }

  public synchronized int size() {
    return entries.size();
  }

  /** Drops a value that proved wrong, here and at the neighbours that would hand it back. */
  public void stale(long key) {
    drop(key);
    List<Neighbour> caching;
    synchronized (this) {
      caching = nearestFirst.stream().filter(neighbour -> neighbour.keys.contains(key)).toList();
      caching.forEach(neighbour -> neighbour.keys.set(key, false));
    }
    caching.forEach(neighbour -> overlay.warn(neighbour.id, key));
  }

  /** Starts a round: takes the neighbours of the moment with their distances, and follows them. */
  public void follow(Map<String, Double> distances) {
    Map<String, Long> digests = new TreeMap<>();
    synchronized (this) {
      round++;
      followedAt.values().removeIf(at -> round - at > FOLLOWER_ROUNDS);
      List<Neighbour> before = nearestFirst;
      nearestFirst =
          distances.entrySet().stream()
              .map(
                  now ->
                      new Neighbour(
                          now.getKey(),
                          now.getValue(),
                          keysOf(now.getKey()).orElseGet(KeySet::new)))
              .sorted(Comparator.comparingDouble(Neighbour::distance).thenComparing(Neighbour::id))
              .toList();
      before.stream()
          .filter(old -> !nearestFirst.contains(old))
          .forEach(old -> old.keys.copy().forEach(entries::rerank));
      nearestFirst.forEach(neighbour -> digests.put(neighbour.id, neighbour.keys.digest()));
    }
    digests.forEach(
        (id, digest) -> {
          var unused =
              overlay
                  .follow(id, digest)
                  .thenAccept(keys -> keys.ifPresent(all -> replaceKeys(id, all)));
        });
  }

  /** Answers a neighbour's lookup. A key that has been dropped is forwarded to its owner. */
  public CompletableFuture<Optional<V>> answer(long key) {
    Optional<V> cached = hit(key);
    return cached.isPresent() ? completedFuture(cached) : overlay.askOwner(key);
  }

  /** Takes a follower. Returns this node's keys, unless the follower's digest is theirs. */
  public synchronized Optional<Set<Long>> followedBy(String follower, long digest) {
    followedAt.put(follower, round);
    return digest == ownKeys.digest() ? Optional.empty() : Optional.of(ownKeys.copy());
  }

  /** Hears that a neighbour has cached a key, or dropped it. */
  public synchronized void neighbourChanged(String neighbour, long key, boolean cached) {
    keysOf(neighbour).ifPresent(keys -> keys.set(key, cached));
    entries.rerank(key);
  }

  /** Drops a key from this node's cache. */
  public void drop(long key) {
    change(
        changes -> {
          if (entries.remove(key)) {
            changes.add(new Change(key, false));
          }
        });
  }

  private CompletableFuture<Answer<V>> askOwner(long key) {
    return overlay.askOwner(key).thenApply(value -> new Answer<>(value, Source.OWNER));
  }

  private synchronized Optional<V> hit(long key) {
    Optional<V> cached = entries.get(key);
    if (cached.isPresent()) {
      entries.count(key);
    }
    return cached;
  }

  private void learn(long key, V value, double toOwner) {
    change(
        changes -> {
          entries.count(key);
          if (entries.offer(key, value, toOwner, old -> changes.add(new Change(old, false)))) {
            changes.add(new Change(key, true));
          }
        });
  }

  /** Edits the entries under the lock, and then tells the followers of the changes listed. */
  private void change(Consumer<List<Change>> edit) {
    List<Change> changes = new ArrayList<>();
    List<String> followers;
    synchronized (this) {
      edit.accept(changes);
      changes.forEach(change -> ownKeys.set(change.key, change.cached));
      followers = changes.isEmpty() ? List.of() : List.copyOf(followedAt.keySet());
    }
    for (Change change : changes) {
      followers.forEach(follower -> overlay.tell(follower, change.key, change.cached));
    }
  }

  private synchronized void replaceKeys(String neighbour, Set<Long> now) {
    Set<Long> touched = keysOf(neighbour).map(KeySet::copy).orElseGet(HashSet::new);
    touched.addAll(now);
    touched.forEach(key -> neighbourChanged(neighbour, key, now.contains(key)));
  }

  private Optional<KeySet> keysOf(String id) {
    return nearestFirst.stream().filter(one -> one.id.equals(id)).findAny().map(Neighbour::keys);
  }

  /** The nearest neighbour that caches a key, unless the owner is nearer. */
  private synchronized Optional<Neighbour> neighbourWith(long key, double toOwner) {
    for (Neighbour neighbour : nearestFirst) {
      if (neighbour.distance <= toOwner && neighbour.keys.contains(key)) {
        return Optional.of(neighbour);
      }
    }
    return Optional.empty();
  }
}
