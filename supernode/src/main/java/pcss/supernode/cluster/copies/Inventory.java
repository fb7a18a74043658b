package pcss.supernode.cluster.copies;

import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import pcss.supernode.cluster.references.References;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.drive.Holdings;

/**
 * Which contents this node holds whole, and its announcements of them. It keeps the ids of those
 * that it lacks, and how far it has looked; with three nodes, that is next to nothing.
 */
final class Inventory {
  private static final int PAGE = 2000;

  /** The newest contents that are lacking may still be arriving, so they are looked at again. */
  private static final int RECENT = 200;

  static final int MOST_IN_ANSWER = 500_000;
  private static final Duration REVIEW = Duration.ofHours(1);

  private final Holdings local;
  private final References references;
  private final NavigableSet<Long> lacking = new ConcurrentSkipListSet<>();

  /** Contents whose standing has changed since they were announced. */
  private final Set<Long> changed = ConcurrentHashMap.newKeySet();

  private final AtomicLong reviews = new AtomicLong();
  private final Lock examining = new ReentrantLock();
  private volatile long examined;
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
      look(content);
    }
    long upTo = examined;
    List<Long> ids =
        upTo <= after
            ? List.of()
            : lacking.subSet(after, false, upTo, true).stream().limit(MOST_IN_ANSWER).toList();
    return new Report(ids.size() == MOST_IN_ANSWER ? ids.get(ids.size() - 1) : upTo, ids);
  }

  /** Looks at one page of new contents, and returns whether that was the last. */
  @CanIgnoreReturnValue
  private boolean examineNew() throws VfsException {
    examining.lock();
    try {
      long last = local.lastContent();
      List<Long> page = local.contentsAfter(examined, PAGE);
      for (long content : page) {
        look(content);
        examined = content;
      }
      if (page.size() < PAGE) {
        examined = Math.max(examined, last);
      }
      return page.size() < PAGE;
    } finally {
      examining.unlock();
    }
  }

  /** Notes whether all of a content's chunks are here. */
  void look(long content) throws VfsException {
    boolean whole = true;
    for (ChunkId chunk : chunksOf(content)) {
      if (!local.contains(chunk)) {
        whole = false;
        break;
      }
    }
    if (whole ? lacking.remove(content) : lacking.add(content)) {
      if (content <= examined) {
        changed.add(content);
      }
    }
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
    local.forEachPage(
        0,
        last,
        page -> {
          for (long content : page) {
            look(content);
          }
        });
    lacking.removeIf(content -> isDeleted(content, last));
    reviews.incrementAndGet();
    references.prune(content -> isDeleted(content, last));
  }

  private boolean isDeleted(long content, long last) {
    try {
      return content <= last && !local.contentsAfter(content - 1, 1).contains(content);
    } catch (VfsException e) {
      return false;
    }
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
    for (List<Long> batch : Iterables.partition(List.copyOf(changed), PAGE)) {
      batch.forEach(changed::remove);
      try {
        announce(batch, true);
        announce(batch, false);
      } catch (IOException e) {
        changed.addAll(batch);
        throw e;
      }
    }
    long upTo = examined;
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
