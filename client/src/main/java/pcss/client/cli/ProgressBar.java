package pcss.client.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;

/** One line on standard error that is drawn again and again, if that is a terminal. */
final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 16;
  private static final long EVERY_NANOS = 100_000_000;
  private static final int SAMPLES = 50;
  private static final String CLEAR_REST = "\033[K";

  private record Sample(long nanos, long bytes) {}

  private final boolean shown;
  private final PrintWriter err;
  private final Tally tally;

  /** The speed is that of the last seconds, so that a resumed start soon stops counting. */
  private final Deque<Sample> recent = new ArrayDeque<>();

  ProgressBar(Terminal terminal, Tally tally) {
    this.shown = terminal.interactive() && !"dumb".equals(terminal.environment().get("TERM"));
    this.err = new PrintWriter(terminal.err(), false, UTF_8);
    this.tally = tally;
  }

  void draw() {
    Sample now = new Sample(System.nanoTime(), tally.bytesDone.get());
    if (!shown
        || tally.files.get() == 0
        || (!recent.isEmpty() && now.nanos - recent.getLast().nanos < EVERY_NANOS)) {
      return;
    }
    recent.addLast(now);
    Sample then = recent.size() > SAMPLES ? recent.removeFirst() : recent.getFirst();
    double speed = Math.max(0, now.bytes - then.bytes) * 1e9 / Math.max(1, now.nanos - then.nanos);
    long total = tally.bytes.get();
    double part = Math.min(1, (double) now.bytes / Math.max(1, total));
    int filled = (int) (part * WIDTH);
    err.printf(
        Locale.ROOT,
        "\r[%s%s] %3d%% of %s  %s/s  %d/%d files%s",
        "#".repeat(filled),
        "-".repeat(WIDTH - filled),
        (int) (part * 100),
        Sizes.text(total),
        Sizes.text((long) speed),
        tally.filesDone.get(),
        tally.files.get(),
        CLEAR_REST);
    err.flush();
  }

  @Override
  public void close() {
    if (!recent.isEmpty()) {
      err.append("\r" + CLEAR_REST).flush();
    }
  }
}
