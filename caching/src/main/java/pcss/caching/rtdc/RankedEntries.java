package pcss.caching.rtdc;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeSet;
import java.util.function.LongConsumer;

/**
 * The entries of one node, ranked by importance: requests in a sliding window, times distance. Not
 * thread-safe.
 */
final class RankedEntries<V> {
  /** How far a key would be if this node did not cache it. */
  interface Distance {
    double of(long key, double toOwner);
  }

  private record Ranked<V>(long key, V value, double toOwner, double importance) {}

  private final int capacity;
  private final int windowSize;
  private final Distance distance;
  private final Queue<Long> window = new ArrayDeque<>();
  private final Map<Long, Integer> requests = new HashMap<>();
  private final Map<Long, Ranked<V>> entries = new HashMap<>();
  private final TreeSet<Ranked<V>> leastFirst =
      new TreeSet<>(
          Comparator.<Ranked<V>>comparingDouble(Ranked::importance).thenComparingLong(Ranked::key));

  RankedEntries(int capacity, int windowSize, Distance distance) {
    this.capacity = capacity;
    this.windowSize = windowSize;
    this.distance = distance;
  }

  Optional<V> get(long key) {
    return Optional.ofNullable(entries.get(key)).map(Ranked::value);
  }

  /** Counts a request, and forgets the one that leaves the window. */
  void count(long key) {
    window.add(key);
    requests.merge(key, 1, Integer::sum);
    rerank(key);
    if (window.size() > windowSize) {
      long old = window.remove();
      requests.computeIfPresent(old, (same, count) -> count == 1 ? null : count - 1);
      rerank(old);
    }
  }

  /** To be called when a key's distance may have changed. */
  void rerank(long key) {
    Ranked<V> entry = entries.get(key);
    if (entry != null) {
      put(rank(key, entry.value, entry.toOwner));
    }
  }

  /**
   * Takes a result if there is room, or if it is more important than the least important entry.
   *
   * @param evicted is given the key that made way
   * @return whether the key is new here
   */
  boolean offer(long key, V value, double toOwner, LongConsumer evicted) {
    if (capacity == 0 || toOwner == 0 || entries.containsKey(key)) {
      return false;
    }
    Ranked<V> offered = rank(key, value, toOwner);
    if (entries.size() == capacity) {
      Ranked<V> least = leastFirst.first();
      if (offered.importance <= least.importance) {
        return false;
      }
      remove(least.key);
      evicted.accept(least.key);
    }
    put(offered);
    return true;
  }

  @CanIgnoreReturnValue
  boolean remove(long key) {
    Ranked<V> entry = entries.remove(key);
    return entry != null && leastFirst.remove(entry);
  }

  int size() {
    return entries.size();
  }

  private Ranked<V> rank(long key, V value, double toOwner) {
    return new Ranked<>(
        key, value, toOwner, requests.getOrDefault(key, 0) * distance.of(key, toOwner));
  }

  private void put(Ranked<V> entry) {
    Ranked<V> old = entries.put(entry.key, entry);
    if (old != null) {
      leastFirst.remove(old);
    }
    leastFirst.add(entry);
  }
}
