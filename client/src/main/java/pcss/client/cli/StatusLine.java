package pcss.client.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.util.Locale;

/** One line on standard error that is drawn again and again, if that is a terminal. */
final class StatusLine implements AutoCloseable {
  private static final int BAR_WIDTH = 16;
  private static final String CLEAR_REST = "\033[K";

  private final boolean shown;
  private final PrintWriter err;
  private boolean drawn;

  StatusLine(Terminal terminal) {
    this.shown = terminal.interactive() && !"dumb".equals(terminal.environment().get("TERM"));
    this.err = new PrintWriter(terminal.err(), false, UTF_8);
  }

  boolean isShown() {
    return shown;
  }

  /** Draws a bar and a percentage before the text. */
  void draw(double done, String text) {
    double part = Math.max(0, Math.min(1, done));
    int filled = (int) (part * BAR_WIDTH);
    String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
    draw(String.format(Locale.ROOT, "[%s] %3d%% %s", bar, (int) (part * 100), text));
  }

  void draw(String text) {
    if (shown) {
      drawn = true;
      err.append("\r" + text + CLEAR_REST).flush();
    }
  }

  @Override
  public void close() {
    if (drawn) {
      draw("");
    }
  }
}
