package pcss.ops.sim.tree;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import pcss.caching.content.Chunk;
import pcss.caching.content.ContentCache;
import pcss.caching.content.Read;
import pcss.caching.content.Upstream;
import pcss.caching.content.Upstream.Edge;
import pcss.ops.plan.CachePlan;

/** The product's {@link ContentCache} on every node of a tree. A file is one chunk, in memory. */
final class EdgeTree {
  private static final byte[] FILE = new byte[1 << 20];

  private final Map<Edge, ContentCache> caches = new HashMap<>();
  private final List<ContentCache> leaves = new ArrayList<>();
  private final int depth;
  private long fromOrigin;

  /** With {@code cooperating}, a cache knows the others of its level as well as its ancestors. */
  EdgeTree(CachePlan plan, boolean cooperating) {
    depth = plan.depth();
    for (CachePlan.Level level : plan.levels()) {
      for (int place = 0; place < level.caches(); place++) {
        List<Edge> known = new ArrayList<>();
        for (int step = 1; cooperating && step < level.caches(); step++) {
          known.add(edge(level.level(), (place + step) % level.caches()));
        }
        int above = place;
        for (int higher = level.level() + 1; higher < depth; higher++) {
          above /= plan.split();
          known.add(edge(higher, above));
        }
        // The half file is room for the cache's own bookkeeping.
        long bytes = level.files() * FILE.length + FILE.length / 2;
        ContentCache cache =
            new ContentCache(level.level(), bytes, null, new Wires(known), Runnable::run);
        caches.put(edge(level.level(), place), cache);
        if (level.level() == 1) {
          leaves.add(cache);
        }
      }
    }
  }

  /** Files are numbered from 1, in the order of their upload. */
  void download(int leaf, int file) {
    leaves.get(leaf).get(new Chunk(Integer.toString(file), file), Read.KEEP).join();
  }

  /** How many downloads each level served, the origin last. */
  long[] served() {
    long[] served = new long[depth];
    caches.forEach((edge, cache) -> served[edge.level() - 1] += cache.stats().memoryHits());
    served[depth - 1] = fromOrigin;
    return served;
  }

  private static Edge edge(int level, long place) {
    return new Edge(Long.toString(place), level);
  }

  private ContentCache cacheAt(Edge edge) {
    return requireNonNull(caches.get(edge));
  }

  private final class Wires implements Upstream {
    private final List<Edge> known;

    Wires(List<Edge> known) {
      this.known = known;
    }

    @Override
    public CompletableFuture<List<Edge>> edges(Chunk chunk) {
      return completedFuture(known);
    }

    @Override
    public CompletableFuture<Boolean> has(Edge edge, Chunk chunk) {
      return completedFuture(cacheAt(edge).has(chunk));
    }

    @Override
    public CompletableFuture<byte[]> ask(
        Edge edge, Chunk chunk, Read read, Supplier<CompletableFuture<byte[]>> otherwise) {
      return cacheAt(edge).get(chunk, read);
    }

    @Override
    public CompletableFuture<byte[]> fromHolder(Chunk chunk, boolean counted) {
      fromOrigin++;
      return completedFuture(FILE);
    }
  }
}
