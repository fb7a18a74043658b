package pcss.client.cli;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import pcss.client.Entry;
import pcss.client.PcssException;
import pcss.client.PcssException.Reason;

/**
 * Runs the steps of a copy in parallel. A step that fails is noted and the others go on, unless its
 * failure would be everyone's: no node answers, or the login has ended.
 */
final class Transfer implements AutoCloseable {
  private static final long REDRAW_MILLIS = 100;

  interface Step {
    void run() throws IOException;
  }

  interface FileStep {
    /** Returns false if the content was there already. */
    boolean copy(LongConsumer progress) throws IOException;
  }

  interface StreamStep {
    /** Returns the number of bytes. */
    long copy() throws IOException;
  }

  private final Tally tally;

  /** Folders have their own threads, so that the totals are known early. */
  private final ExecutorService folders;

  private final ExecutorService files;
  private final Queue<Runnable> last = new ConcurrentLinkedQueue<>();
  private final AtomicLong started = new AtomicLong();
  private final Semaphore ended = new Semaphore(0);
  private volatile @Nullable IOException fatal;

  Transfer(int parallel, Tally tally) {
    this.tally = tally;
    this.folders = Executors.newFixedThreadPool(parallel);
    this.files = Executors.newFixedThreadPool(parallel);
  }

  /** Whether a file has the size and time of an entry, and so passes for the same. */
  static boolean looksSame(BasicFileAttributes local, Entry remote) {
    return !remote.isFolder() && local.size() == remote.size() && sameTime(local, remote);
  }

  static boolean sameTime(BasicFileAttributes local, Entry remote) {
    return local.lastModifiedTime().toMillis() == remote.modified().toEpochMilli();
  }

  /** A step that may start further ones. */
  void explore(Object path, Step step) {
    start(folders, path, step);
  }

  void copy(Object path, long size, FileStep step) {
    tally.files.incrementAndGet();
    tally.bytes.addAndGet(size);
    start(
        files,
        path,
        () -> {
          AtomicLong shown = new AtomicLong();
          LongConsumer progress = done -> tally.bytesDone.addAndGet(done - shown.getAndSet(done));
          try {
            if (step.copy(progress)) {
              tally.copied.incrementAndGet();
              tally.copiedBytes.addAndGet(size);
            } else {
              skip();
            }
          } finally {
            progress.accept(size);
            tally.filesDone.incrementAndGet();
          }
        });
  }

  /** A copy whose size is known only when it ends. */
  void stream(Object path, StreamStep step) {
    start(
        files,
        path,
        () -> {
          tally.copiedBytes.addAndGet(step.copy());
          tally.copied.incrementAndGet();
        });
  }

  void skip() {
    tally.unchanged.incrementAndGet();
  }

  void leaveOut(Object path, String why) {
    tally.leftOut.add(new Tally.Remark(path.toString(), why));
  }

  /** A step for when all files are in place, such as setting a folder's time. */
  void atEnd(Object path, Step step) {
    last.add(() -> explore(path, step));
  }

  /** Runs a step on this thread. */
  void attempt(Object path, Step step) {
    try {
      if (fatal == null) {
        step.run();
      }
    } catch (IOException e) {
      if (e instanceof PcssException refusal
          && (refusal.reason() == Reason.UNREACHABLE
              || refusal.reason() == Reason.UNAUTHENTICATED)) {
        fatal = e;
      }
      tally.failed.add(new Tally.Remark(path.toString(), Pcss.sentence(e)));
    } catch (InvalidPathException e) {
      tally.failed.add(new Tally.Remark(path.toString(), "This machine does not allow the name."));
    }
  }

  private void start(ExecutorService pool, Object path, Step step) {
    started.incrementAndGet();
    pool.execute(
        () -> {
          try {
            attempt(path, step);
          } catch (RuntimeException | Error bug) {
            fatal = new IOException("Copying " + path + " failed: " + bug + ".", bug);
            throw bug;
          } finally {
            ended.release();
          }
        });
  }

  /** Waits for every step. */
  void finish(ProgressBar bar) throws IOException, InterruptedException {
    await(bar);
    last.forEach(Runnable::run);
    await(bar);
    IOException failure = fatal;
    if (failure != null) {
      throw failure;
    }
  }

  /** A step starts its successors before it ends, so the count reaches zero only once. */
  private void await(ProgressBar bar) throws InterruptedException {
    while (started.get() > 0) {
      if (ended.tryAcquire(REDRAW_MILLIS, TimeUnit.MILLISECONDS)) {
        started.decrementAndGet();
      }
      bar.draw();
    }
  }

  @Override
  public void close() {
    folders.shutdownNow();
    files.shutdownNow();
  }
}
