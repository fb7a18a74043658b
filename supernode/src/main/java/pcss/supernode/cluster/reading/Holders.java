package pcss.supernode.cluster.reading;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import pcss.caching.content.Chunk;
import pcss.caching.rtdc.Rtdc;
import pcss.supernode.cluster.link.Fetcher;
import pcss.supernode.cluster.link.Threads;

/** Finds the nodes that hold a content, with one lookup for all the chunks of a read. */
final class Holders implements Closeable {
  private static final Duration ROUND = Duration.ofSeconds(2);
  private static final Duration LIMIT = Duration.ofSeconds(2);

  /** A read ends when it pauses for this long, or when its first chunk is wanted again. */
  private static final Duration PAUSE = Duration.ofSeconds(30);

  /** Copies move, and a nearer one would never be found through a reference that still works. */
  private static final Duration LIFE = Duration.ofMinutes(5);

  private record Key(long content, boolean counted) {}

  /** One read of a content. */
  private static final class Reading {
    final String firstChunk;
    volatile boolean pastFirst;
    volatile CompletableFuture<Set<String>> holders;

    Reading(String firstChunk, CompletableFuture<Set<String>> holders) {
      this.firstChunk = firstChunk;
      this.holders = holders;
    }

    boolean includes(Chunk chunk) {
      return !pastFirst || !chunk.hash().equals(firstChunk);
    }
  }

  final LongAdder cachedLookups = new LongAdder();
  final LongAdder neighbourLookups = new LongAdder();
  final LongAdder ownerLookups = new LongAdder();
  final LongAdder failedLookups = new LongAdder();
  final LongAdder staleReferences = new LongAdder();
  final LongAdder lookupNanos = new LongAdder();

  private final RingMessages messages;
  private final Rtdc<Reference> cache;
  private final Closeable following;
  private final Cache<Key, Reading> readings =
      Caffeine.newBuilder()
          .expireAfterAccess(PAUSE)
          .expireAfterWrite(LIFE)
          .maximumSize(4096)
          .executor(Runnable::run)
          .build();

  Holders(int capacity, Ring ring, RingMessages messages) {
    this.messages = messages;
    this.cache = new Rtdc<>(capacity, Rtdc.windowFor(capacity), messages);
    messages.deliverTo(cache);
    this.following =
        capacity == 0
            ? () -> {}
            : Threads.repeat("pcss-ring", ROUND, () -> cache.follow(ring.neighbours()));
  }

  /** The holders' ids, or none if they are unknown. Does not fail. */
  CompletableFuture<Set<String>> of(Chunk chunk, boolean counted) {
    if (chunk.content() == 0) {
      return completedFuture(Set.of());
    }
    Key key = new Key(chunk.content(), counted);
    CompletableFuture<Set<String>> result = new CompletableFuture<>();
    Reading fresh = new Reading(chunk.hash(), result);
    Reading reading =
        readings.asMap().merge(key, fresh, (old, next) -> old.includes(chunk) ? old : next);
    if (reading != fresh) {
      return reading.holders;
    }
    var unused =
        completedFuture(chunk.content())
            .thenCompose(counted ? this::lookup : this::lookupQuietly)
            .whenComplete(
                (found, failure) -> {
                  // After a failure the read goes on without, and does not wait again.
                  if (failure == null && found.isEmpty()) {
                    readings.asMap().remove(key, fresh);
                  }
                  result.complete(
                      failure == null ? found.map(Reference::holders).orElse(Set.of()) : Set.of());
                });
    return result;
  }

  /** Drops a reference that a fetch showed to be wrong, and puts the rest of the read right. */
  void fetched(Chunk chunk, boolean counted, Set<String> holders, Fetcher.Found found) {
    Reading reading = readings.getIfPresent(new Key(chunk.content(), counted));
    if (reading == null) {
      return;
    }
    if (chunk.hash().equals(reading.firstChunk)) {
      reading.pastFirst = true;
    }
    Set<String> better = new HashSet<>(holders);
    found.denied().forEach(member -> better.remove(member.id()));
    better.add(found.source().id());
    if (!holders.isEmpty() && !better.equals(holders)) {
      reading.holders = completedFuture(better);
      staleReferences.increment();
      cache.stale(chunk.content());
    }
  }

  int size() {
    return cache.size();
  }

  private CompletableFuture<Optional<Reference>> lookup(long content) {
    long start = System.nanoTime();
    return limited(cache.lookup(content))
        .whenComplete(
            (answer, failure) -> {
              lookupNanos.add(System.nanoTime() - start);
              (failure == null ? counter(answer.source()) : failedLookups).increment();
            })
        .thenApply(
            answer -> {
              if (answer.value().filter(known -> known.age().compareTo(LIFE) > 0).isPresent()) {
                cache.stale(content);
              }
              return answer.value();
            });
  }

  private CompletableFuture<Optional<Reference>> lookupQuietly(long content) {
    Optional<Reference> cached = cache.peek(content);
    return cached.isPresent() ? completedFuture(cached) : limited(messages.askOwner(content));
  }

  private static <T> CompletableFuture<T> limited(CompletableFuture<T> lookup) {
    return lookup.orTimeout(LIMIT.toMillis(), TimeUnit.MILLISECONDS);
  }

  private LongAdder counter(Rtdc.Source source) {
    return switch (source) {
      case CACHE -> cachedLookups;
      case NEIGHBOUR -> neighbourLookups;
      case OWNER -> ownerLookups;
    };
  }

  @Override
  public void close() throws IOException {
    following.close();
  }
}
