package pcss.index;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.apache.lucene.store.Directory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Storage;

/**
 * The thread that writes the index. Whatever fails, it goes back to the last commit, or to nothing
 * if that is damaged, and follows the feed from there. Searches meanwhile read what they had.
 *
 * <p>It is never interrupted, as that would close the files that searches share.
 */
final class Indexer implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Indexer.class);
  private static final long FIRST_RETRY_MILLIS = 250;
  private static final long LAST_RETRY_MILLIS = 30_000;

  private final Storage storage;
  private final Snapshots snapshots;
  private final ExtractionQueue extractions;
  private final UnaryOperator<Directory> disk;
  private final Thread thread = new Thread(this::run, "pcss-indexer");
  private final CountDownLatch closing = new CountDownLatch(1);
  private final AtomicLong rebuildsAsked = new AtomicLong();
  private final AtomicBoolean checkAsked = new AtomicBoolean();
  private volatile long rebuildsBegun;

  /** Null while the index is not open. */
  private volatile Follower.@Nullable Progress progress;

  Indexer(
      Storage storage,
      Snapshots snapshots,
      Duration timePerDocument,
      UnaryOperator<Directory> disk) {
    this.storage = storage;
    this.snapshots = snapshots;
    this.extractions = new ExtractionQueue(storage, timePerDocument);
    this.disk = disk;
  }

  void start() {
    extractions.start();
    thread.setDaemon(true);
    thread.start();
  }

  void rebuild() {
    rebuildsAsked.incrementAndGet();
  }

  /** Has the index opened afresh and compared with its checksums. */
  void check() {
    checkAsked.set(true);
  }

  long backlog() {
    boolean asked = rebuildsAsked.get() != rebuildsBegun || checkAsked.get();
    Follower.Progress seen = progress;
    if (asked || seen == null) {
      return 1;
    }
    return Math.abs(storage.changes().head() - seen.position()) + seen.unfinished();
  }

  private void run() {
    long retryMillis = FIRST_RETRY_MILLIS;
    boolean failed = false;
    try {
      while (isOpen()) {
        long start = System.nanoTime();
        try {
          follow(failed);
          failed = false;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
          progress = null;
          failed = true;
          if (TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) > 2 * LAST_RETRY_MILLIS) {
            retryMillis = FIRST_RETRY_MILLIS;
          }
          report(e);
          if (closing.await(retryMillis, TimeUnit.MILLISECONDS)) {
            return;
          }
          retryMillis = Math.min(2 * retryMillis, LAST_RETRY_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The storage's failures are sentences already; others need their class to make sense. */
  static String describe(Throwable failure) {
    return failure instanceof VfsException known ? known.getMessage() : failure.toString();
  }

  private void report(Throwable failure) {
    snapshots.explain("The search index cannot be opened; the server's log has the cause.");
    if (!(failure instanceof VfsException) && Catalog.isDamage(failure)) {
      LOG.warn("Rebuilding the search index: {}", failure.toString());
      rebuild();
    } else if (failure instanceof IOException) {
      LOG.warn("The search index cannot be updated just now: {}", describe(failure));
    } else {
      LOG.warn("The search index cannot be updated just now", failure);
    }
  }

  /** Opens the index and keeps it current, until it is to be closed, checked or rebuilt. */
  private void follow(boolean afterFailure) throws IOException, InterruptedException {
    progress = null;
    boolean suspect = checkAsked.getAndSet(false) || afterFailure;
    long rebuilds = rebuildsAsked.get();
    Path folder = storage.directory().resolve("index");
    try (Catalog catalog = Catalog.open(folder, storage, disk, rebuilds != rebuildsBegun)) {
      rebuildsBegun = rebuilds;
      snapshots.unpinAll();
      while (suspect && isOpen()) {
        suspect = catalog.verifyNext();
      }
      Follower follower = new Follower(storage, catalog, extractions, snapshots);
      boolean following = follower.canFollow();
      if (following) {
        follower.publish();
      }
      while (following && isOpen() && rebuildsAsked.get() == rebuilds && !checkAsked.get()) {
        progress = follower.progress();
        following = follower.step();
      }
      if (!following) {
        LOG.warn("Rebuilding the search index: the change feed no longer reaches its position");
        rebuild();
      } else if (rebuildsAsked.get() == rebuilds) {
        follower.save();
      }
    }
  }

  private boolean isOpen() {
    return closing.getCount() > 0;
  }

  @Override
  public void close() {
    closing.countDown();
    extractions.close();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
