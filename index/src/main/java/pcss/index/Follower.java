package pcss.index;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import pcss.vfs.Change;
import pcss.vfs.drive.ChangeFeed;
import pcss.vfs.drive.Storage;

/**
 * Follows the change feed for as long as one catalog stays open, in rounds: names, then folders,
 * then text, the last two for a short time each.
 *
 * <p>While changes stream in it gives way: it lets them gather for up to 1.5 s, and cuts its slices
 * short, so that uploads keep the processors.
 */
final class Follower {
  private static final Duration IDLE_WAIT = Duration.ofMillis(200);
  private static final Duration QUIET = Duration.ofMillis(50);
  private static final Duration MAX_GATHER = Duration.ofMillis(1500);
  private static final Duration SLICE = Duration.ofMillis(250);
  private static final Duration BUSY_SLICE = Duration.ofMillis(40);
  private static final Duration COMMIT_INTERVAL = Duration.ofSeconds(30);
  private static final Duration FORGET_INTERVAL = Duration.ofMinutes(10);
  private static final int FEED_BATCH = 5000;
  private static final int MAX_WALKS = 20_000;

  /** What searches can see: all changes up to a position, but for {@code unfinished} things. */
  record Progress(long position, long unfinished) {}

  private final ChangeFeed feed;
  private final Catalog catalog;
  private final Mirror mirror;
  private final ExtractionQueue extractions;
  private final Snapshots snapshots;
  private long position;
  private int unread;
  private int unparsed;
  private boolean unsaved;
  private long savedNanos = System.nanoTime();
  private long forgotNanos = System.nanoTime() - FORGET_INTERVAL.toNanos();

  Follower(Storage storage, Catalog catalog, ExtractionQueue extractions, Snapshots snapshots)
      throws IOException {
    this.feed = storage.changes();
    this.catalog = catalog;
    this.mirror = new Mirror(storage, catalog);
    this.extractions = extractions;
    this.snapshots = snapshots;
    Catalog.Checkpoint start = catalog.saved().orElse(new Catalog.Checkpoint(feed.head(), false));
    position = start.position();
    if (!start.complete()) {
      mirror.walkAllDrives();
      unsaved = true;
    }
  }

  /** Whether the feed still reaches back to where the index is. If not, it must be rebuilt. */
  boolean canFollow() throws IOException {
    return feed.after(position, 1).isPresent();
  }

  Progress progress() {
    return new Progress(position, (long) mirror.walksLeft() + unread + unparsed);
  }

  /** Does one round, or waits briefly for work. False if the feed has left the index behind. */
  boolean step() throws IOException, InterruptedException {
    catalog.requireWritable();
    boolean hasWork = mirror.walksLeft() > 0 || unread > 0;
    Duration patience = hasWork ? Duration.ZERO : unparsed > 0 ? QUIET : IDLE_WAIT;
    boolean changed = feed.awaitAfter(position, patience);
    if (!changed && !hasWork && !extractions.hasResults()) {
      tidy();
      return true;
    }
    if (changed) {
      gather();
    }
    if (changed && mirror.walksLeft() < MAX_WALKS) {
      Optional<List<Change>> changes = feed.after(position, FEED_BATCH);
      if (changes.isEmpty()) {
        return false;
      }
      mirror.apply(changes.get());
      position = changes.get().stream().mapToLong(Change::position).max().orElse(position);
    }
    List<ExtractionQueue.Result> results = extractions.takeResults();
    mirror.absorb(results);
    mirror.walk(slice());
    mirror.readText(slice());
    unsaved = true;
    publish();
    // At once after a fatal document, so that a crash does not bring it back.
    if (results.stream().anyMatch(ExtractionQueue.Result::fatal)
        || elapsed(savedNanos, COMMIT_INTERVAL)) {
      save();
    }
    return true;
  }

  /** Waits for a pause in the changes, but not for long. */
  private void gather() throws InterruptedException {
    long start = System.nanoTime();
    for (long seen = feed.head(); seen - position < FEED_BATCH; ) {
      // A sleep, since waiting on the feed would wake this thread for every change.
      Thread.sleep(QUIET.toMillis());
      long head = feed.head();
      if (head == seen || elapsed(start, MAX_GATHER)) {
        return;
      }
      seen = head;
    }
  }

  /** Shows searches all that has been written, and gives the extractor its next jobs. */
  void publish() throws IOException {
    snapshots.publish(catalog.refresh());
    snapshots.expire();
    unread = catalog.countAt(Schema.Stage.UNREAD);
    unparsed = catalog.countAt(Schema.Stage.NEEDS_PARSER);
    extractions.offer(catalog.at(Schema.Stage.NEEDS_PARSER, ExtractionQueue.CAPACITY));
  }

  private void tidy() throws IOException {
    catalog.verifyNext();
    snapshots.expire();
    if (elapsed(forgotNanos, FORGET_INTERVAL)) {
      forgotNanos = System.nanoTime();
      mirror.forgetDeleted();
      publish();
    }
    if (elapsed(savedNanos, COMMIT_INTERVAL)) {
      // Also lets go of the files that merges have replaced.
      snapshots.publish(catalog.refresh());
      save();
    }
  }

  void save() throws IOException {
    if (unsaved || catalog.hasUncommittedChanges()) {
      catalog.commit(new Catalog.Checkpoint(position, mirror.walksLeft() == 0));
    }
    unsaved = false;
    savedNanos = System.nanoTime();
  }

  /** Says when a slice that starts now is over, which is early once more changes have come. */
  private BooleanSupplier slice() {
    long start = System.nanoTime();
    return () -> elapsed(start, feed.head() > position ? BUSY_SLICE : SLICE);
  }

  private static boolean elapsed(long sinceNanos, Duration time) {
    return System.nanoTime() - sinceNanos >= time.toNanos();
  }
}
