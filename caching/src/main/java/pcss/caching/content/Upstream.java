package pcss.caching.content;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Where one node's {@link ContentCache} turns on a miss. No method may block. */
public interface Upstream {
  /** Another node that caches for others. Level 1 is nearest to users. */
  record Edge(String id, int level) {}

  /** The edges that are worth asking for a chunk, nearest first. Does not fail. */
  CompletableFuture<List<Edge>> edges(Chunk chunk);

  /** Calls an edge's {@link ContentCache#has}. Does not fail; an edge that is slow has nothing. */
  CompletableFuture<Boolean> has(Edge edge, Chunk chunk);

  /**
   * Calls an edge's {@link ContentCache#get}, and checks the bytes against their hash.
   *
   * @param otherwise gives the result if the edge is slow, fails or has no sound copy
   */
  CompletableFuture<byte[]> ask(
      Edge edge, Chunk chunk, Read read, Supplier<CompletableFuture<byte[]>> otherwise);

  /** Gets checked bytes from a node that stores them. */
  CompletableFuture<byte[]> fromHolder(Chunk chunk, boolean counted);
}
