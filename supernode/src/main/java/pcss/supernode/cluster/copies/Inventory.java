package pcss.supernode.cluster.copies;

import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import pcss.supernode.cluster.references.References;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.drive.Holdings;

/**
 * Which contents this node holds whole, and its announcements of them. It keeps the ids of those
 * that it lacks, and how far it has looked; with three nodes, that is next to nothing.
 */
final class Inventory {
  private static final int BATCH = 2000;

  /** The newest contents that are lacking may still be arriving, so they are looked at again. */
  static final int RECENT = 200;

  static final int MOST_IN_ANSWER = 500_000;
  private static final Duration REVIEW = Duration.ofHours(1);

  private final Holdings local;
  private final References references;
  private final NavigableSet<Long> lacking = new ConcurrentSkipListSet<>();

  /**
   * A chunk that each recent content lacks. Until it comes, the content's list need not be read.
   */
  private final NavigableMap<Long, ChunkId> awaited = new ConcurrentSkipListMap<>();

  /** Contents whose standing has changed since they were announced. */
  private final Set<Long> changed = ConcurrentHashMap.newKeySet();

  private final AtomicLong reviews = new AtomicLong();
  private final AtomicLong examined = new AtomicLong();
  private volatile boolean reviewWanted;
  private long reviewedAt = System.nanoTime();
  private long epoch;
  private long announced;

  Inventory(Holdings local, References references) {
    this.local = local;
    this.references = references;
  }

  /**
   * What a node lacks among the contents after some id.
   *
   * @param upTo it says nothing of later contents
   */
  record Report(long upTo, List<Long> lacking) {}

  /** Takes a moment at most, and reports only as far as it has come. */
  Report report(long after) throws VfsException {
    examineNew();
    for (long content : Iterables.limit(lacking.tailSet(after, false).descendingSet(), RECENT)) {
      lookIfArrived(content);
    }
    long upTo = examined.get();
    List<Long> ids =
        upTo <= after
            ? List.of()
            : lacking.subSet(after, false, upTo, true).stream().limit(MOST_IN_ANSWER).toList();
    return new Report(ids.size() == MOST_IN_ANSWER ? ids.get(ids.size() - 1) : upTo, ids);
  }

  /**
   * Looks at one page of new contents, and returns whether that was the last. If two threads do
   * this at once, a page is looked at twice.
   */
  @CanIgnoreReturnValue
  private boolean examineNew() throws VfsException {
    long last = local.lastContent();
    long reached = local.nextPage(examined.get(), last, this::lookAtAll);
    return examined.accumulateAndGet(reached, Math::max) >= last;
  }

  private void lookAtAll(List<Long> contents) throws VfsException {
    for (long content : contents) {
      look(content);
    }
  }

  private void lookIfArrived(long content) throws VfsException {
    ChunkId chunk = awaited.get(content);
    if (chunk == null || local.contains(chunk)) {
      look(content)
          .ifPresentOrElse(next -> awaited.put(content, next), () -> awaited.remove(content));
    }
    if (awaited.size() > RECENT) {
      awaited.pollFirstEntry();
    }
  }

  /** Notes whether all of a content's chunks are here, and returns the first that is not. */
  @CanIgnoreReturnValue
  Optional<ChunkId> look(long content) throws VfsException {
    Optional<ChunkId> missing = firstMissing(content);
    boolean turned = missing.isEmpty() ? lacking.remove(content) : lacking.add(content);
    if (turned && content <= examined.get()) {
      changed.add(content);
    }
    return missing;
  }

  private Optional<ChunkId> firstMissing(long content) throws VfsException {
    for (ChunkId chunk : chunksOf(content)) {
      if (!local.contains(chunk)) {
        return Optional.of(chunk);
      }
    }
    return Optional.empty();
  }

  /** None for a content that is gone, or whose list is damaged, which fsck reports. */
  Iterable<ChunkId> chunksOf(long content) throws VfsException {
    try {
      return local.chunksOf(content).orElse(List.of());
    } catch (VfsException e) {
      if (e.reason() != VfsException.Reason.CORRUPT) {
        throw e;
      }
      return List.of();
    }
  }

  /** Has every content looked at again, because chunks have gone. */
  void reviewSoon() {
    reviewWanted = true;
  }

  /** Counts the reviews, after each of which repair must look at all contents again. */
  long reviews() {
    return reviews.get();
  }

  /** Examines what is new, reviews if that is due, and announces. For one thread. */
  void step() throws IOException {
    for (boolean done = false; !done; ) {
      done = examineNew();
    }
    if (reviewWanted || System.nanoTime() - reviewedAt > REVIEW.toNanos()) {
      reviewWanted = false;
      reviewedAt = System.nanoTime();
      review();
    }
    announce();
  }

  private void review() throws IOException {
    long last = local.lastContent();
    LongStream.Builder seen = LongStream.builder();
    local.forEachPage(
        0,
        last,
        page -> {
          lookAtAll(page);
          page.forEach(seen::add);
        });
    long[] ids = seen.build().toArray();
    LongPredicate deleted = content -> content <= last && Arrays.binarySearch(ids, content) < 0;
    lacking.removeIf(deleted::test);
    reviews.incrementAndGet();
    references.prune(deleted);
  }

  private void announce() throws IOException {
    long now = references.epoch();
    if (now != epoch) {
      epoch = now;
      announced = 0;
    }
    if (epoch == 0) {
      return;
    }
    for (List<Long> batch : Iterables.partition(List.copyOf(changed), BATCH)) {
      batch.forEach(changed::remove);
      try {
        announce(batch, true);
        announce(batch, false);
      } catch (IOException e) {
        changed.addAll(batch);
        throw e;
      }
    }
    long upTo = examined.get();
    local.forEachPage(announced, upTo, page -> announce(page, true));
    announced = upTo;
  }

  private void announce(List<Long> contents, boolean held) throws IOException {
    List<Long> those = contents.stream().filter(id -> lacking.contains(id) != held).toList();
    if (!those.isEmpty()) {
      references.announce(those, held);
    }
  }
}
