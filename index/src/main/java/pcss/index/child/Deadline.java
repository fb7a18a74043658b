package pcss.index.child;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * Kills a process that overruns, unless it is closed first.
 *
 * <p>The limit is on processor time, since on a busy machine a process of low priority mostly
 * waits, and its file is not to blame. Ten times the limit by the clock ends it regardless.
 */
public final class Deadline implements AutoCloseable {
  private static final int CLOCK_FACTOR = 10;
  private static final Executor LATER =
      CompletableFuture.delayedExecutor(250, TimeUnit.MILLISECONDS, Runnable::run);

  private final Process process;
  private final Duration limit;
  private final long startNanos = System.nanoTime();
  private final Duration usedBefore;
  private volatile boolean closed;
  private volatile boolean passed;

  public Deadline(Process process, Duration limit) {
    this.process = process;
    this.limit = limit;
    this.usedBefore = process.info().totalCpuDuration().orElse(Duration.ZERO);
    LATER.execute(this::check);
  }

  boolean passed() {
    return passed;
  }

  private void check() {
    if (closed) {
      return;
    }
    Duration clock = Duration.ofNanos(System.nanoTime() - startNanos);
    Duration used =
        process.info().totalCpuDuration().map(all -> all.minus(usedBefore)).orElse(clock);
    if (used.compareTo(limit) > 0 || clock.dividedBy(CLOCK_FACTOR).compareTo(limit) > 0) {
      passed = true;
      process.destroyForcibly();
    } else {
      LATER.execute(this::check);
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
