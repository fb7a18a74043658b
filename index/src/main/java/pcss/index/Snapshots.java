package pcss.index;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.AlreadyClosedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/**
 * The states of the index that searches read: the latest, and a few that cursors point into, so
 * that paging neither repeats nor skips a hit while the index changes.
 */
final class Snapshots implements Closeable {
  static final long LATEST = 0;

  private static final Logger LOG = LoggerFactory.getLogger(Snapshots.class);
  private static final int MAX_PINNED = 16;
  private static final Duration PIN_TIME = Duration.ofMinutes(5);
  private static final Duration OPEN_WAIT = Duration.ofSeconds(30);

  private record Snapshot(long id, IndexSearcher searcher) {}

  private record Pin(Snapshot snapshot, long usedNanos) {}

  private final CountDownLatch opened = new CountDownLatch(1);

  /** Least recently used first. */
  @GuardedBy("this")
  private final Map<Long, Pin> pinned = new LinkedHashMap<>();

  @GuardedBy("this")
  private @Nullable Snapshot latest;

  @GuardedBy("this")
  private String problem = "The search index is still opening.";

  /** Makes {@code reader} the latest. The caller keeps its own reference. */
  synchronized void publish(DirectoryReader reader) {
    if (latest != null && latest.searcher().getIndexReader().equals(reader)) {
      return;
    }
    reader.incRef();
    if (latest != null) {
      release(latest);
    }
    IndexSearcher searcher = new IndexSearcher(reader);
    searcher.setQueryCache(null);
    latest = new Snapshot(ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE), searcher);
    opened.countDown();
  }

  /** Gives searches a reason to fail with, for as long as there is nothing to read. */
  synchronized void explain(String why) {
    problem = why;
    opened.countDown();
  }

  /** The snapshot with this id if it is still held, and otherwise the latest. */
  Lease lease(long id) throws VfsException {
    try {
      if (!opened.await(OPEN_WAIT.toSeconds(), TimeUnit.SECONDS)) {
        LOG.warn("The search index did not open within {} s", OPEN_WAIT.toSeconds());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new VfsException(Reason.UNAVAILABLE, "The search was interrupted.", e);
    }
    synchronized (this) {
      Pin pin = pinned.get(id);
      Snapshot snapshot = pin == null ? latest : pin.snapshot();
      if (snapshot == null) {
        throw new VfsException(Reason.UNAVAILABLE, problem);
      }
      snapshot.searcher().getIndexReader().incRef();
      return new Lease(snapshot);
    }
  }

  /** Lets go of the snapshots that nobody has paged through lately. */
  synchronized void expire() {
    for (Iterator<Pin> pins = pinned.values().iterator(); pins.hasNext(); ) {
      Pin pin = pins.next();
      if (pinned.size() > MAX_PINNED || System.nanoTime() - pin.usedNanos() > PIN_TIME.toNanos()) {
        pins.remove();
        release(pin.snapshot());
      }
    }
  }

  synchronized void unpinAll() {
    pinned.values().forEach(pin -> release(pin.snapshot()));
    pinned.clear();
  }

  private synchronized void pin(Snapshot snapshot) {
    if (latest != null) {
      if (pinned.remove(snapshot.id()) == null) {
        snapshot.searcher().getIndexReader().incRef();
      }
      pinned.put(snapshot.id(), new Pin(snapshot, System.nanoTime()));
      expire();
    }
  }

  private static void release(Snapshot snapshot) {
    try {
      snapshot.searcher().getIndexReader().decRef();
    } catch (IOException | AlreadyClosedException e) {
      LOG.debug("An old state of the index did not close cleanly", e);
    }
  }

  @Override
  public synchronized void close() {
    unpinAll();
    if (latest != null) {
      release(latest);
      latest = null;
    }
    explain("The search index is closed.");
  }

  /** One search's hold on a snapshot. */
  final class Lease implements AutoCloseable {
    private final Snapshot snapshot;

    private Lease(Snapshot snapshot) {
      this.snapshot = snapshot;
    }

    IndexSearcher searcher() {
      return snapshot.searcher();
    }

    /** Keeps this snapshot for the page that starts at {@code offset}. */
    Cursor continueAt(int offset) {
      pin(snapshot);
      return new Cursor(snapshot.id(), offset);
    }

    @Override
    public void close() {
      release(snapshot);
    }
  }
}
