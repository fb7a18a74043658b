package pcss.supernode.rest;

import java.time.Duration;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.server.Request;

/**
 * Bounds what one user can hold at once: requests, which hold a thread, and transfers, which hold
 * about 2 MiB. A transfer past the bound waits briefly, so that bursts of small files go through.
 */
final class Admission {
  static final int REQUESTS_PER_USER = 256;
  static final int TRANSFERS_PER_USER = 48;
  private static final int MIN_TRANSFERS = 64;
  private static final int MAX_TRANSFERS = 256;
  private static final long HEAP_PER_TRANSFER = 4 << 20;
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** Room that was granted; close it once. */
  interface Slot extends AutoCloseable {
    Slot NONE = () -> {};

    @Override
    void close();
  }

  private record Allowance(Semaphore requests, Semaphore transfers) {}

  private final ConcurrentMap<Long, Allowance> allowances = new ConcurrentHashMap<>();
  private final Semaphore allTransfers;

  Admission(long heapBytes) {
    long fit = Math.max(MIN_TRANSFERS, Math.min(MAX_TRANSFERS, heapBytes / HEAP_PER_TRANSFER));
    this.allTransfers = new Semaphore((int) fit, true);
  }

  /** Counts a request until it is complete. */
  void admit(Viewer viewer, Request request) {
    Semaphore requests = allowance(viewer).requests();
    if (!requests.tryAcquire()) {
      throw busy(429, "A user may have " + REQUESTS_PER_USER + " requests in progress.");
    }
    Request.addCompletionListener(request, failure -> requests.release());
  }

  Slot transfer(Viewer viewer) {
    Semaphore own = allowance(viewer).transfers();
    if (!acquire(own)) {
      throw busy(429, "A user may have " + TRANSFERS_PER_USER + " transfers in progress.");
    }
    if (!acquire(allTransfers)) {
      own.release();
      throw busy(503, "The server has as many transfers in progress as its memory allows.");
    }
    return () -> {
      allTransfers.release();
      own.release();
    };
  }

  private Allowance allowance(Viewer viewer) {
    return allowances.computeIfAbsent(
        viewer.budget(),
        id ->
            new Allowance(
                new Semaphore(REQUESTS_PER_USER), new Semaphore(TRANSFERS_PER_USER, true)));
  }

  private static boolean acquire(Semaphore semaphore) {
    try {
      return semaphore.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private static Problem busy(int status, String detail) {
    return new Problem(status, detail).with("Retry-After", "1");
  }
}
