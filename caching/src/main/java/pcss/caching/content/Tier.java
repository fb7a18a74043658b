package pcss.caching.content;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Policy;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Chunks by hash, up to a number of bytes. Thread-safe. When it is full, Caffeine admits a chunk
 * only if it is asked for more often than the one it would replace, so a scan passes through.
 *
 * @param <V> what is kept in memory for a chunk
 */
abstract class Tier<V> {
  final long capacity;
  final Cache<String, V> index;
  private final Policy.Eviction<String, V> eviction;

  Tier(long capacity) {
    this.capacity = capacity;
    this.index =
        Caffeine.newBuilder()
            .maximumWeight(capacity)
            // Without this, Caffeine counts no requests until it is half full.
            .initialCapacity((int) Math.max(1 << 10, Math.min(capacity >> 16, 1 << 17)))
            .executor(Runnable::run)
            .<String, V>weigher((hash, value) -> charge(length(value)))
            .evictionListener((hash, value, cause) -> discard(requireNonNull(hash)))
            .build();
    this.eviction = index.policy().eviction().orElseThrow();
  }

  abstract int length(V value);

  /** How much of the capacity a chunk takes. */
  abstract int charge(int length);

  abstract byte @Nullable [] get(String hash, boolean counted);

  abstract void put(String hash, byte[] bytes);

  /** Frees what a chunk took outside the index. */
  void discard(String hash) {}

  final @Nullable V find(String hash, boolean counted) {
    return counted ? index.getIfPresent(hash) : index.policy().getIfPresentQuietly(hash);
  }

  final boolean has(String hash) {
    return find(hash, false) != null;
  }

  final void remove(String hash) {
    index.invalidate(hash);
    discard(hash);
  }

  /** Removes the least wanted chunks, up to a number of bytes. */
  final void shed(long bytes) {
    eviction.coldestWeighted(bytes).keySet().forEach(this::remove);
  }

  final void forEachLength(ObjIntConsumer<String> action) {
    index.asMap().forEach((hash, value) -> action.accept(hash, length(value)));
  }

  final long bytesHeld() {
    return eviction.weightedSize().orElseThrow();
  }
}
