package pcss.index;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.drive.Storage;

/** Runs the {@link Extractor} on a thread of its own, so that the indexer never waits for it. */
final class ExtractionQueue implements Closeable {
  static final int CAPACITY = 32;

  private static final Logger LOG = LoggerFactory.getLogger(ExtractionQueue.class);
  private static final Duration IDLE_TIME = Duration.ofSeconds(30);
  private static final Duration RETRY_TIME = Duration.ofSeconds(10);

  /**
   * What came of a job.
   *
   * @param fatal whether the document killed the extractor
   */
  record Result(Unread job, String text, boolean fatal) {}

  private final Storage storage;
  private final Extractor extractor;
  private final Thread thread = new Thread(this::run, "pcss-extraction");

  @GuardedBy("this")
  private final Deque<Unread> waiting = new ArrayDeque<>();

  @GuardedBy("this")
  private final List<Result> results = new ArrayList<>();

  @GuardedBy("this")
  private @Nullable Unread current;

  @GuardedBy("this")
  private boolean closed;

  ExtractionQueue(Storage storage, Duration timePerDocument) {
    this.storage = storage;
    this.extractor =
        new Extractor(storage.directory().resolve("tmp/extractor"), timePerDocument, IDLE_TIME);
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  /** Replaces what is waiting with the jobs that are most urgent now. */
  synchronized void offer(List<Unread> jobs) {
    waiting.clear();
    for (Unread job : jobs) {
      if (!job.equals(current) && results.stream().noneMatch(done -> done.job().equals(job))) {
        waiting.add(job);
      }
    }
    notifyAll();
  }

  synchronized boolean hasResults() {
    return !results.isEmpty();
  }

  synchronized List<Result> takeResults() {
    List<Result> taken = List.copyOf(results);
    results.clear();
    notifyAll();
    return taken;
  }

  private void run() {
    try {
      for (Unread job; (job = take()) != null; ) {
        try {
          finish(extract(job));
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
          pause(e);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized @Nullable Unread take() throws InterruptedException {
    while (!closed && (waiting.isEmpty() || heldChars() > Excerpt.MAX_CHARS)) {
      wait();
    }
    current = closed ? null : waiting.poll();
    return current;
  }

  @GuardedBy("this")
  private long heldChars() {
    return results.stream().mapToLong(result -> result.text().length()).sum();
  }

  private synchronized void finish(Result result) {
    results.add(result);
    current = null;
  }

  /** After a failure that was not the document's. It stays unread, and is offered again. */
  private synchronized void pause(Throwable cause) throws InterruptedException {
    if (!closed) {
      LOG.warn("Documents cannot be read for search just now: {}", Indexer.describe(cause));
    }
    long until = System.nanoTime() + RETRY_TIME.toNanos();
    while (!closed && until - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, until - System.nanoTime());
    }
    if (current != null) {
      waiting.addLast(current);
      current = null;
    }
  }

  private Result extract(Unread job) throws IOException {
    Optional<String> text =
        job.read(
            storage,
            Optional.of(""),
            file -> {
              Format format = Excerpt.format(file);
              return format == Format.OPAQUE ? Optional.of("") : extractor.extract(file, format);
            });
    if (text.isEmpty()) {
      LOG.info(
          "File {} of drive {} took too much time or memory to read, and is found by name only",
          job.key().entryId(),
          job.key().driveId());
    }
    return new Result(job, text.orElse(""), text.isEmpty());
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    extractor.close();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
