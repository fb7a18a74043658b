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
import pcss.caching.rtdc.Rtdc;
import pcss.supernode.cluster.link.Fetcher;
import pcss.supernode.cluster.link.Threads;

/** Finds the nodes that hold a content, with one lookup for all the chunks of a read. */
final class Holders implements Closeable {
  private static final Duration ROUND = Duration.ofSeconds(2);
  private static final Duration LIMIT = Duration.ofSeconds(2);

  /** Fetches of one content are one read until they pause for this long. */
  private static final Duration PAUSE = Duration.ofSeconds(1);

  /** Copies move, and a nearer one would never be found through a reference that still works. */
  private static final Duration LIFE = Duration.ofMinutes(5);

  private record Reading(long content, boolean counted) {}

  final LongAdder cachedLookups = new LongAdder();
  final LongAdder neighbourLookups = new LongAdder();
  final LongAdder ownerLookups = new LongAdder();
  final LongAdder failedLookups = new LongAdder();
  final LongAdder staleReferences = new LongAdder();
  final LongAdder lookupNanos = new LongAdder();

  private final RingMessages messages;
  private final Rtdc<Reference> cache;
  private final Closeable following;
  private final Cache<Reading, CompletableFuture<Set<String>>> readings =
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
  CompletableFuture<Set<String>> of(long content, boolean counted) {
    if (content == 0) {
      return completedFuture(Set.of());
    }
    Reading reading = new Reading(content, counted);
    CompletableFuture<Set<String>> result = new CompletableFuture<>();
    CompletableFuture<Set<String>> shared = readings.asMap().putIfAbsent(reading, result);
    if (shared != null) {
      return shared;
    }
    var unused =
        completedFuture(content)
            .thenCompose(counted ? this::lookup : this::lookupQuietly)
            .whenComplete(
                (found, failure) -> {
                  // After a failure the read goes on without, and does not wait again.
                  if (failure == null && found.isEmpty()) {
                    readings.asMap().remove(reading, result);
                  }
                  result.complete(
                      failure == null ? found.map(Reference::holders).orElse(Set.of()) : Set.of());
                });
    return result;
  }

  /** Drops a reference that a fetch showed to be wrong, and puts the rest of the read right. */
  void check(long content, boolean counted, Set<String> holders, Fetcher.Found found) {
    Set<String> better = new HashSet<>(holders);
    found.denied().forEach(member -> better.remove(member.id()));
    better.add(found.source().id());
    if (!holders.isEmpty() && !better.equals(holders)) {
      readings.asMap().replace(new Reading(content, counted), completedFuture(better));
      staleReferences.increment();
      cache.stale(content);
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
