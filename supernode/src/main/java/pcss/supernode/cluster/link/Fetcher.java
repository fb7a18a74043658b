package pcss.supernode.cluster.link;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.roster.Member;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;

/** Gets a chunk from the first of several nodes that has it, and checks it against its hash. */
public final class Fetcher {
  private static final Duration LIMIT = Duration.ofSeconds(20);

  /** When a node has not answered for this long, the next is asked as well. */
  private static final Executor HEDGE =
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run);

  private final Links links;

  public Fetcher(Links links) {
    this.links = links;
  }

  /**
   * A chunk and the node that it came from.
   *
   * @param denied the nodes before it that answered without it
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Found(byte[] bytes, Member source, List<Member> denied) {}

  /**
   * Asks the nodes in order. Fails with {@code CORRUPT} if all of them say that they have no sound
   * copy, and with {@code UNAVAILABLE} if one that might have it does not answer.
   */
  public CompletableFuture<Found> fetch(ChunkId chunk, List<Member> sources) {
    Search search = new Search(chunk, sources);
    search.ask(0);
    return search.result;
  }

  private final class Search {
    final CompletableFuture<Found> result = new CompletableFuture<>();
    private final ChunkId chunk;
    private final List<Member> sources;
    private final AtomicInteger asked = new AtomicInteger();
    private final AtomicInteger failed = new AtomicInteger();
    private final List<Member> denied = new CopyOnWriteArrayList<>();

    Search(ChunkId chunk, List<Member> sources) {
      this.chunk = chunk;
      this.sources = sources;
    }

    /** Asks one node, unless it has been asked. */
    void ask(int index) {
      if (sources.isEmpty()) {
        giveUp();
      } else if (index < sources.size()
          && !result.isDone()
          && asked.compareAndSet(index, index + 1)) {
        var unused =
            links
                .send(sources.get(index), Call.FETCH, chunk.toBytes(), LIMIT)
                .whenComplete((bytes, problem) -> heard(index, bytes));
        // Weakly, or the timer would keep every chunk of the last second in memory.
        WeakReference<Search> self = new WeakReference<>(this);
        HEDGE.execute(hedge(self, index + 1));
      }
    }

    private void heard(int index, byte @Nullable [] bytes) {
      if (bytes != null && ChunkId.of(bytes, bytes.length).equals(chunk)) {
        result.complete(new Found(bytes, sources.get(index), List.copyOf(denied)));
        return;
      }
      if (bytes != null) {
        denied.add(sources.get(index));
      }
      if (failed.incrementAndGet() == sources.size()) {
        giveUp();
      }
      ask(index + 1);
    }

    private void giveUp() {
      result.completeExceptionally(
          denied.size() == sources.size()
              ? new VfsException(VfsException.Reason.CORRUPT, "no node has a sound copy of a chunk")
              : new VfsException(
                  VfsException.Reason.UNAVAILABLE,
                  "The nodes that hold this content cannot be reached."));
    }
  }

  private static Runnable hedge(WeakReference<Search> pending, int next) {
    return () -> {
      Search search = pending.get();
      if (search != null) {
        search.ask(next);
      }
    };
  }
}
