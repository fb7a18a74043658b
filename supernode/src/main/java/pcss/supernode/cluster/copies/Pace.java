package pcss.supernode.cluster.copies;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import pcss.supernode.cluster.link.Time;
import pcss.vfs.VfsException;

/** Holds threads to a number of bytes a second, of which one second's may be saved up. */
final class Pace {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  private final long bytesPerSecond;
  private final Time time;

  /** When all that has been asked for is paid off. */
  @GuardedBy("this")
  private long paidAt;

  Pace(long bytesPerSecond, Time time) {
    this.bytesPerSecond = bytesPerSecond;
    this.time = time;
    this.paidAt = time.nanos();
  }

  void await(int bytes) throws VfsException {
    time.pause(Duration.ofNanos(reserve(bytes)));
  }

  private synchronized long reserve(int bytes) {
    long now = time.nanos();
    long debt = Math.max(paidAt - now, -SECOND) + bytes * SECOND / bytesPerSecond;
    paidAt = now + debt;
    return Math.max(0, debt);
  }
}
