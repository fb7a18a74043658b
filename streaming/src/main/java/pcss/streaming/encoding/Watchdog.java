package pcss.streaming.encoding;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/**
 * Acts once when something has been overdue for too long. It counts its own checks and reads no
 * clock, so the time for which a machine is suspended does not count.
 */
final class Watchdog implements AutoCloseable {
  private static final int CHECKS = 60;

  private final Executor later;
  private final BooleanSupplier due;
  private final Runnable action;
  private final AtomicInteger overdue = new AtomicInteger();
  private volatile boolean closed;

  /** The limit starts again whenever {@code due} is false. */
  Watchdog(Duration limit, BooleanSupplier due, Runnable action) {
    this.later = CompletableFuture.delayedExecutor(limit.toNanos() / CHECKS, TimeUnit.NANOSECONDS);
    this.due = due;
    this.action = action;
    later.execute(this::check);
  }

  void reset() {
    overdue.set(0);
  }

  private void check() {
    if (closed) {
      return;
    }
    if (!due.getAsBoolean()) {
      reset();
    } else if (overdue.incrementAndGet() >= CHECKS) {
      action.run();
      return;
    }
    later.execute(this::check);
  }

  @Override
  public void close() {
    closed = true;
  }
}
