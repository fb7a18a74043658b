package pcss.supernode.cluster.copies;

import java.io.Closeable;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.cluster.link.Fetcher;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.link.Time;
import pcss.supernode.cluster.presence.Neighbourhood;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.drive.Holdings;

/**
 * Pulls the contents that lack a copy and for which this node is the choice. Each node runs this
 * for itself; when their views differ, the worst that happens is a copy too many, or a delay.
 */
final class Repair implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Repair.class);
  private static final int CONTENTS_AT_ONCE = 8;
  private static final int CHUNKS_AT_ONCE = 4;

  /** A long round is cut off after this, so that it does not act on an old census. */
  private static final Duration ROUND = Duration.ofSeconds(30);

  /**
   * All that the choices depend on, but for the contents. When it changes, they are made afresh.
   *
   * @param spared the nodes that are down, but not yet for long enough to be repaired around
   * @param period changes every ten minutes, for whatever else was missed
   */
  private record Situation(
      Set<Member> up, Set<Member> withRoom, long spared, long reviews, long period) {}

  private final Members members;
  private final Neighbourhood neighbours;
  private final Census.Taker censuses;
  private final Holdings local;
  private final Inventory inventory;
  private final Fetcher fetcher;
  private final Duration grace;
  private final Time time;
  private final Pace pace;
  private final ExecutorService pulls = Executors.newCachedThreadPool(Threads.named("pcss-repair"));
  private final Semaphore slots = new Semaphore(CONTENTS_AT_ONCE);
  private final AtomicLong bytesPulled = new AtomicLong();
  private @Nullable Situation situation;

  /** Nothing is to be done for the contents up to here. */
  private long settled;

  /** The last content at the step before. Later ones may still be on their way by themselves. */
  private long ripe;

  /** Whether this round has stored a chunk, or completed a content from chunks that were here. */
  private volatile boolean progressed;

  /** After a round that achieved nothing, this node rests for ten times as long as it took. */
  private long restUntil;

  Repair(
      Members members,
      Neighbourhood neighbours,
      Census.Taker censuses,
      Holdings local,
      Inventory inventory,
      Fetcher fetcher,
      RepairPolicy policy,
      Time time) {
    this.members = members;
    this.neighbours = neighbours;
    this.censuses = censuses;
    this.local = local;
    this.inventory = inventory;
    this.fetcher = fetcher;
    this.grace = policy.after();
    this.time = time;
    this.pace = new Pace(policy.bytesPerSecond(), time);
    this.restUntil = time.nanos();
  }

  long bytesPulled() {
    return bytesPulled.get();
  }

  private Situation situation() {
    List<Member> stores = members.roster().stores();
    Set<Member> up = stores.stream().filter(neighbours::isUp).collect(Collectors.toSet());
    return new Situation(
        up,
        up.stream().filter(neighbours::hasRoom).collect(Collectors.toSet()),
        stores.stream()
            .filter(node -> !up.contains(node) && neighbours.downFor(node).compareTo(grace) < 0)
            .count(),
        inventory.reviews(),
        TimeUnit.NANOSECONDS.toMinutes(time.nanos()) / 10);
  }

  /** For one thread. */
  void step() throws VfsException {
    Situation now = situation();
    if (!now.equals(situation)) {
      situation = now;
      settled = 0;
      restUntil = time.nanos();
    }
    long upTo = ripe;
    ripe = local.lastContent();
    long began = time.nanos();
    if (settled >= upTo || began - restUntil < 0 || !now.withRoom.contains(members.self())) {
      return;
    }
    Census census = censuses.take(settled);
    upTo = Math.min(upTo, census.knownUpTo());
    // A spared node may have the third copy, but one copy alone is never left to wait.
    int wanted = (int) Math.max(2, Placement.COPIES - now.spared);
    List<Member> candidates = List.copyOf(now.withRoom);
    AtomicLong firstOpen = new AtomicLong(upTo + 1);
    long counted = time.nanos();
    progressed = false;
    try {
      census.forEachInDoubt(
          upTo,
          (content, holders) -> {
            List<Member> copies = holders.stream().filter(Member::stores).toList();
            List<Member> chosen = Placement.additions(content, copies, candidates, wanted);
            if (!chosen.isEmpty()) {
              firstOpen.accumulateAndGet(content, Math::min);
            }
            if (chosen.contains(members.self()) && time.nanos() - counted < ROUND.toNanos()) {
              startPull(content, holders);
            }
          });
    } finally {
      slots.acquireUninterruptibly(CONTENTS_AT_ONCE);
      slots.release(CONTENTS_AT_ONCE);
    }
    settled = Math.max(settled, firstOpen.get() - 1);
    if (!progressed) {
      long took = time.nanos() - counted;
      restUntil = time.nanos() + Math.min(10 * took, ROUND.toNanos());
    }
  }

  private void startPull(long content, List<Member> holders) {
    // The others too: after an edit, or while its copies spread, no node may have all of it.
    List<Member> sources = new ArrayList<>(neighbours.nearest(holders::contains));
    sources.addAll(neighbours.nearest(m -> neighbours.isUp(m) && !holders.contains(m)));
    slots.acquireUninterruptibly();
    try {
      pulls.execute(
          () -> {
            try {
              pull(content, sources);
            } catch (VfsException e) {
              LOG.debug("Content {} was not copied: {}", content, e.getMessage());
            } finally {
              slots.release();
            }
          });
    } catch (RejectedExecutionException closed) {
      slots.release();
    }
  }

  private void pull(long content, List<Member> sources) throws VfsException {
    Deque<CompletableFuture<Fetcher.Found>> coming = new ArrayDeque<>();
    for (ChunkId chunk : inventory.chunksOf(content)) {
      if (pulls.isShutdown()) {
        return;
      }
      if (!local.pin(chunk)) {
        coming.add(fetcher.fetch(chunk, sources));
      }
      if (coming.size() >= CHUNKS_AT_ONCE) {
        store(coming.remove());
      }
    }
    while (!coming.isEmpty()) {
      store(coming.remove());
    }
    local.sync();
    inventory.look(content);
    progressed = true;
  }

  private void store(CompletableFuture<Fetcher.Found> chunk) throws VfsException {
    byte[] bytes = Threads.await(chunk).bytes();
    pace.await(bytes.length);
    local.put(bytes);
    bytesPulled.addAndGet(bytes.length);
    progressed = true;
  }

  @Override
  public void close() {
    pulls.shutdown();
  }
}
