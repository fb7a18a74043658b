package pcss.caching.content;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import pcss.caching.content.Upstream.Edge;

/** A holder and any edges, all in memory. Chunk n belongs to content n, so higher is younger. */
final class World {
  static final int SIZE = 8192;

  final AtomicInteger fetches = new AtomicInteger();

  /** The holder answers when this is done, and fails if it does. */
  volatile CompletableFuture<?> holderReady = completedFuture(true);

  private final Map<Upstream.Edge, ContentCache> edges = new LinkedHashMap<>();

  static byte[] bytes(long number) {
    return ByteBuffer.allocate(SIZE).putLong(number).array();
  }

  static Chunk chunk(int number) {
    return new Chunk(DiskTier.hashOf(bytes(number)), number);
  }

  /** Reads the chunks from {@code from} up to {@code to}. Returns how many the holder sent. */
  @CanIgnoreReturnValue
  int read(ContentCache cache, int from, int to) {
    int before = fetches.get();
    for (int number = from; number < to; number++) {
      assertThat(Arrays.equals(cache.get(chunk(number), Read.KEEP).join(), bytes(number))).isTrue();
    }
    return fetches.get() - before;
  }

  /** A node with room for some chunks in memory. */
  ContentCache node(int level, int chunks, ContentCache.@Nullable Disk disk) {
    Upstream.Edge self = new Upstream.Edge("edge" + edges.size(), level);
    ContentCache cache =
        new ContentCache(level, chunks * (SIZE + 201L), disk, new View(self), Runnable::run);
    if (level > 0) {
      edges.put(self, cache);
    }
    return cache;
  }

  private final class View implements Upstream {
    private final Edge self;

    View(Edge self) {
      this.self = self;
    }

    @Override
    public CompletableFuture<List<Edge>> edges(Chunk chunk) {
      return completedFuture(edges.keySet().stream().filter(edge -> !edge.equals(self)).toList());
    }

    @Override
    public CompletableFuture<Boolean> has(Edge edge, Chunk chunk) {
      return completedFuture(edges.get(edge).has(chunk));
    }

    @Override
    public CompletableFuture<byte[]> ask(
        Edge edge, Chunk chunk, Read read, Supplier<CompletableFuture<byte[]>> otherwise) {
      return edges.get(edge).get(chunk, read).exceptionallyCompose(miss -> otherwise.get());
    }

    @Override
    public CompletableFuture<byte[]> fromHolder(Chunk chunk, boolean counted) {
      fetches.incrementAndGet();
      return holderReady.thenApply(ready -> bytes(chunk.content()));
    }
  }
}
