package pcss.client.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;

/** A transfer's progress and speed. */
final class ProgressBar implements AutoCloseable {
  private static final long EVERY_NANOS = 100_000_000;
  private static final int SAMPLES = 50;

  private record Sample(long nanos, long bytes) {}

  private final StatusLine line;
  private final Tally tally;

  /** The speed is that of the last seconds, so that a resumed start soon stops counting. */
  private final Deque<Sample> recent = new ArrayDeque<>();

  ProgressBar(Terminal terminal, Tally tally) {
    this.line = new StatusLine(terminal);
    this.tally = tally;
  }

  void draw() {
    Sample now = new Sample(System.nanoTime(), tally.bytesDone.get());
    if (!line.isShown()
        || tally.files.get() == 0
        || (!recent.isEmpty() && now.nanos - recent.getLast().nanos < EVERY_NANOS)) {
      return;
    }
    recent.addLast(now);
    Sample then = recent.size() > SAMPLES ? recent.removeFirst() : recent.getFirst();
    double speed = Math.max(0, now.bytes - then.bytes) * 1e9 / Math.max(1, now.nanos - then.nanos);
    long total = tally.bytes.get();
    line.draw(
        (double) now.bytes / Math.max(1, total),
        String.format(
            Locale.ROOT,
            "of %s  %s/s  %d/%d files",
            Sizes.text(total),
            Sizes.text((long) speed),
            tally.filesDone.get(),
            tally.files.get()));
  }

  @Override
  public void close() {
    line.close();
  }
}
