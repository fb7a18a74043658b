package pcss.supernode.cluster.copies;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Member;
import pcss.vfs.VfsException;

/**
 * Bounds the bytes that all writers together have on their way to each node, and so the heap that a
 * slow or frozen node can take. Thread-safe.
 */
final class Windows {
  /** Enough for 160 MB/s at a round trip of 50 ms. */
  private static final int SIZE = 8 << 20;

  private final Predicate<Member> isUp;

  @GuardedBy("this")
  private final Map<String, Integer> onTheirWay = new HashMap<>();

  Windows(Predicate<Member> isUp) {
    this.isUp = isUp;
  }

  /**
   * Waits for room and takes it. Returns false instead if the node goes down, or is so far behind
   * that {@code enough} of its {@code rivals} are waiting for more.
   */
  synchronized boolean take(Member node, int bytes, List<Member> rivals, int enough)
      throws VfsException {
    while (used(node) >= SIZE) {
      if (!isUp.test(node) || rivals.stream().filter(this::isHungry).count() >= enough) {
        return false;
      }
      try {
        wait(100);
      } catch (InterruptedException e) {
        throw Threads.interrupted(e);
      }
    }
    onTheirWay.merge(node.id(), bytes, Integer::sum);
    return true;
  }

  synchronized void giveBack(Member node, int bytes) {
    onTheirWay.merge(node.id(), -bytes, Integer::sum);
    notifyAll();
  }

  private boolean isHungry(Member node) {
    return used(node) < SIZE / 8;
  }

  private synchronized int used(Member node) {
    return onTheirWay.getOrDefault(node.id(), 0);
  }
}
