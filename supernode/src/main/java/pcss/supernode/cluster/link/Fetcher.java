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

  private final Links links;
  private final Executor later;

  public Fetcher(Links links) {
    this(links, CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run));
  }

  /**
   * When a node has sent nothing for one delay of {@code later}, the next is asked as well. One
   * that is sending earlier answers is waited for, or a slow link would carry its chunks twice.
   */
  Fetcher(Links links, Executor later) {
    this.links = links;
    this.later = later;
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
        watch(index);
      }
    }

    private void watch(int index) {
      // Weakly, or the timer would keep every chunk of the last second in memory.
      later.execute(hedge(new WeakReference<>(this), index, progress(index)));
    }

    private long progress(int index) {
      return links.progress(sources.get(index), Call.FETCH);
    }

    void askNextIfSilent(int index, long before) {
      if (progress(index) == before) {
        ask(index + 1);
      } else if (!result.isDone() && asked.get() == index + 1) {
        watch(index);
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

  private static Runnable hedge(WeakReference<Search> pending, int index, long before) {
    return () -> {
      Search search = pending.get();
      if (search != null) {
        search.askNextIfSilent(index, before);
      }
    };
  }
}
