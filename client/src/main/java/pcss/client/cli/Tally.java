package pcss.client.cli;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/** What a transfer has done so far. Thread-safe. */
final class Tally {
  /** Why a path failed, or was left out. */
  record Remark(String path, String detail) implements Comparable<Remark> {
    /** Names the path, unless the detail does. */
    String sentence() {
      return detail.contains(path) ? detail : path + ": " + detail;
    }

    @Override
    public int compareTo(Remark other) {
      return path.compareTo(other.path);
    }
  }

  /** The files found so far that may need copying, and how many of them are dealt with. */
  final AtomicLong files = new AtomicLong();

  final AtomicLong filesDone = new AtomicLong();
  final AtomicLong bytes = new AtomicLong();
  final AtomicLong bytesDone = new AtomicLong();
  final AtomicLong copied = new AtomicLong();
  final AtomicLong copiedBytes = new AtomicLong();
  final AtomicLong unchanged = new AtomicLong();
  final Queue<Remark> leftOut = new ConcurrentLinkedQueue<>();
  final Queue<Remark> failed = new ConcurrentLinkedQueue<>();
}
