package pcss.index;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.MergePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.drive.ChangeFeed;

/** Merges segments on one thread, which first waits a while for uploads to pause. */
final class Merges extends ConcurrentMergeScheduler {
  private static final Logger LOG = LoggerFactory.getLogger(Merges.class);
  private static final Duration PAUSE = Duration.ofMillis(200);
  private static final int MOST_PAUSES = 100;

  /** Well below the number at which Lucene holds up the indexer. */
  private static final int MOST_WAITING = 2;

  private final ChangeFeed feed;

  Merges(ChangeFeed feed) {
    this.feed = feed;
    setMaxMergesAndThreads(6, 1);
  }

  @Override
  protected void doMerge(MergeSource source, MergePolicy.OneMerge merge) throws IOException {
    long seen = -1;
    for (int i = 0; i < MOST_PAUSES && seen != feed.head() && !merge.isAborted(); i++) {
      if (mergeThreadCount() > MOST_WAITING) {
        break;
      }
      seen = feed.head();
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    super.doMerge(source, merge);
  }

  @Override
  protected void handleMergeException(Throwable cause) {
    LOG.debug("A merge failed; the indexer will find its writer closed", cause);
  }
}
