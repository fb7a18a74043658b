package pcss.caching.content;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import pcss.caching.content.Upstream.Edge;

/**
 * One node's way to a chunk that it does not store: memory, disk, the edges level by level, then a
 * holder. Thread-safe; only the constructor blocks.
 *
 * <p>An edge that misses a chunk of its own {@link Band} asks its siblings first, and then tells
 * the levels above not to keep it. Requests only ever climb, so they cannot go round in a circle.
 */
public final class ContentCache {
  /**
   * The disk tier.
   *
   * @param room how many more bytes the file system can spare; below that the tier shrinks
   */
  public record Disk(Path folder, long bytes, LongSupplier room) {}

  /** {@code diskFaults} counts damaged files, and writes that failed or had no room. */
  public record Stats(
      long memoryHits, long diskHits, long memoryBytes, long diskBytes, long diskFaults) {}

  private record Flight(String hash, boolean quiet) {}

  private final int level;
  private final MemoryTier memory;
  private final @Nullable DiskTier disk;
  private final @Nullable Band band;
  private final Upstream upstream;
  private final Executor diskThreads;
  private final Map<Flight, CompletableFuture<byte[]>> flights = new ConcurrentHashMap<>();
  private final LongAdder memoryHits = new LongAdder();
  private final LongAdder diskHits = new LongAdder();

  /**
   * A tier of 0 bytes is off. On an edge the band is on disk, or in memory if the disk tier is off.
   *
   * @param level this node's level as an edge, or 0
   */
  public ContentCache(
      int level, long memoryBytes, @Nullable Disk disk, Upstream upstream, Executor diskThreads) {
    DiskTier files = disk == null ? null : new DiskTier(disk);
    if (files != null) {
      files.load();
    }
    this.level = level;
    this.memory = new MemoryTier(memoryBytes);
    this.disk = files == null || files.capacity == 0 ? null : files;
    this.band = level == 0 ? null : new Band(this.disk == null ? memory : this.disk);
    this.upstream = upstream;
    this.diskThreads = diskThreads;
  }

  /** The chunk's bytes, which are shared and must not be changed. */
  public CompletableFuture<byte[]> get(Chunk chunk, Read read) {
    return get(chunk, read, () -> miss(chunk, read));
  }

  /**
   * As {@link Read#KEEP}, for a chunk whose source has been planned. The usual ones are asked only
   * if that fails.
   *
   * @param planned gives checked bytes, within a time limit of its own
   */
  public CompletableFuture<byte[]> get(Chunk chunk, Supplier<CompletableFuture<byte[]>> planned) {
    return get(
        chunk,
        Read.KEEP,
        // It is wanted on this node's way to others, so it counts as wanted a second time.
        () ->
            keep(chunk, planned.get(), true)
                .exceptionallyCompose(failure -> miss(chunk, Read.KEEP)));
  }

  private CompletableFuture<byte[]> get(
      Chunk chunk, Read read, Supplier<CompletableFuture<byte[]>> miss) {
    byte[] bytes = fromMemory(chunk, read);
    if (bytes != null) {
      return completedFuture(bytes);
    }
    if (read == Read.SIBLING) {
      // Joins no flight, since that flight may be waiting for the sibling that asks.
      return load(chunk, read, miss);
    }
    Flight flight = new Flight(chunk.hash(), read == Read.QUIET);
    CompletableFuture<byte[]> result = new CompletableFuture<>();
    CompletableFuture<byte[]> running = flights.get(new Flight(chunk.hash(), false));
    if (running == null) {
      running = flights.putIfAbsent(flight, result);
    }
    if (running != null) {
      return running.copy();
    }
    var unused =
        completedFuture(chunk)
            .thenCompose(same -> load(chunk, read, miss))
            .whenComplete(
                (loaded, failure) -> {
                  flights.remove(flight);
                  if (failure == null) {
                    result.complete(loaded);
                  } else {
                    result.completeExceptionally(failure);
                  }
                });
    return result.copy();
  }

  public boolean has(Chunk chunk) {
    return memory.has(chunk.hash()) || (disk != null && disk.has(chunk.hash()));
  }

  public Stats stats() {
    return new Stats(
        memoryHits.sum(),
        diskHits.sum(),
        memory.bytesHeld(),
        disk == null ? 0 : disk.bytesHeld(),
        disk == null ? 0 : disk.faults());
  }

  private byte @Nullable [] fromMemory(Chunk chunk, Read read) {
    byte[] bytes = memory.get(chunk.hash(), read != Read.QUIET);
    if (bytes != null && read != Read.QUIET) {
      countHit(memoryHits, chunk);
      if (disk != null) {
        // Or the chunks that are wanted most would look idle there.
        var unused = disk.find(chunk.hash(), true);
      }
    }
    return bytes;
  }

  private byte @Nullable [] fromDisk(DiskTier files, Chunk chunk, Read read) {
    byte[] bytes = files.get(chunk.hash(), read != Read.QUIET);
    if (bytes != null && read != Read.QUIET) {
      countHit(diskHits, chunk);
      memory.put(chunk.hash(), bytes);
    }
    return bytes;
  }

  private void countHit(LongAdder hits, Chunk chunk) {
    hits.increment();
    if (band != null) {
      band.hit(chunk);
    }
  }

  private CompletableFuture<byte[]> load(
      Chunk chunk, Read read, Supplier<CompletableFuture<byte[]>> miss) {
    // A flight may have landed since the caller looked.
    byte[] landed = fromMemory(chunk, read);
    DiskTier files = disk;
    if (landed != null) {
      return completedFuture(landed);
    } else if (files == null || !files.has(chunk.hash())) {
      return miss.get();
    }
    return CompletableFuture.supplyAsync(
            () -> Optional.ofNullable(fromDisk(files, chunk, read)), diskThreads)
        .thenCompose(found -> found.map(CompletableFuture::completedFuture).orElseGet(miss));
  }

  private CompletableFuture<byte[]> miss(Chunk chunk, Read read) {
    return switch (read) {
      case SIBLING -> failedFuture(new NoSuchElementException("The chunk is not cached here."));
      case QUIET -> upstream.fromHolder(chunk, false);
      case PASS -> upstream.edges(chunk).thenCompose(edges -> climb(chunk, read, edges, level));
      case KEEP -> upstream.edges(chunk).thenCompose(edges -> fetchAndKeep(chunk, edges));
    };
  }

  private CompletableFuture<byte[]> fetchAndKeep(Chunk chunk, List<Edge> edges) {
    if (band == null || !band.covers(chunk)) {
      return keep(chunk, climb(chunk, Read.KEEP, edges, level), false);
    }
    Supplier<CompletableFuture<byte[]>> above = () -> climb(chunk, Read.PASS, edges, level);
    return siblingWith(chunk, edges)
        .thenCompose(
            sibling ->
                keep(
                    chunk,
                    sibling
                        .map(edge -> upstream.ask(edge, chunk, Read.SIBLING, above))
                        .orElseGet(above),
                    sibling.isPresent()));
  }

  /** The first sibling to say that it has a chunk, so that only one sends the bytes. */
  private CompletableFuture<Optional<Edge>> siblingWith(Chunk chunk, List<Edge> edges) {
    CompletableFuture<Optional<Edge>> first = new CompletableFuture<>();
    List<CompletableFuture<?>> asked = new ArrayList<>();
    for (Edge edge : edges) {
      if (edge.level() == level && !first.isDone()) {
        asked.add(
            upstream.has(edge, chunk).thenApply(has -> has && first.complete(Optional.of(edge))));
      }
    }
    var unused =
        CompletableFuture.allOf(asked.toArray(CompletableFuture<?>[]::new))
            .whenComplete((all, failure) -> first.complete(Optional.empty()));
    return first;
  }

  /** Asks the nearest edge of the lowest level above {@code from}, or at the top a holder. */
  private CompletableFuture<byte[]> climb(Chunk chunk, Read read, List<Edge> edges, int from) {
    return edges.stream()
        .filter(edge -> edge.level() > from)
        .reduce((best, edge) -> edge.level() < best.level() ? edge : best)
        .map(edge -> upstream.ask(edge, chunk, read, () -> climb(chunk, read, edges, edge.level())))
        .orElseGet(() -> upstream.fromHolder(chunk, true));
  }

  /** The reader waits for the write, so that a slow disk cannot pile chunks up on the heap. */
  private CompletableFuture<byte[]> keep(
      Chunk chunk, CompletableFuture<byte[]> fetched, boolean fromSibling) {
    return fetched.thenApplyAsync(
        bytes -> {
          if (band != null) {
            band.offer(chunk, bytes, fromSibling);
          } else if (disk != null) {
            disk.put(chunk.hash(), bytes);
          }
          if (band == null || disk != null) {
            memory.put(chunk.hash(), bytes);
          }
          return bytes;
        },
        diskThreads);
  }
}
