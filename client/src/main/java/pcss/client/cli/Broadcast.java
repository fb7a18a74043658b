package pcss.client.cli;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import pcss.client.PcssClient;
import pcss.client.PcssException;
import pcss.client.PcssException.Reason;

/** One live stream, from the start of ffmpeg until its recording is stored. */
final class Broadcast {
  private final PcssClient drive;
  private final Output output;
  private final LiveOptions options;

  Broadcast(PcssClient drive, Output output, LiveOptions options) {
    this.drive = drive;
    this.output = output;
    this.options = options;
  }

  /**
   * Ctrl-C starts the JVM's shutdown, which would cut the upload short and give a status of 130. So
   * a hook stops ffmpeg, waits for the rest to take its usual course, and exits with that status.
   */
  void run(String path) throws IOException, InterruptedException {
    CompletableFuture<Integer> status = new CompletableFuture<>();
    try (Capture capture = new Capture(options, output.terminal())) {
      Thread hook =
          new Thread(
              () -> {
                capture.stop();
                Runtime.getRuntime().halt(status.join());
              });
      Runtime.getRuntime().addShutdownHook(hook);
      try {
        publish(capture, path);
        status.complete(0);
      } catch (IOException e) {
        if (withdraw(hook)) {
          throw e;
        }
        output.note(Pcss.sentence(e));
      } finally {
        status.complete(1);
        withdraw(hook);
      }
    }
  }

  /** False if it is running. */
  @CanIgnoreReturnValue
  private static boolean withdraw(Thread hook) {
    try {
      return Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      return false;
    }
  }

  private void publish(Capture capture, String path) throws IOException, InterruptedException {
    // In this order, an input that cannot be read leaves no file.
    InputStream recording = capture.recording();
    VideoStream started = VideoStream.live(drive, path);
    announce(started);
    VideoStream ended;
    try (StatusLine line = new StatusLine(output.terminal())) {
      ended = started.publish(drive, new Metered(recording, line));
      capture.requireSuccess();
      if (ended.error().isPresent()) {
        throw new IOException(ended.error().get());
      }
    } catch (IOException e) {
      boolean broke = e instanceof PcssException known && known.reason() == Reason.UNCERTAIN;
      String cause = broke ? "The connection broke" : Pcss.sentence(e).replaceFirst("\\.$", "");
      throw new IOException(cause + "; what was recorded is in " + started.path() + ".", e);
    }
    output.line("Saved " + ended.path() + ".", json -> json.setAll(ended.json()));
  }

  private void announce(VideoStream stream) throws IOException {
    String link = options.share ? link(stream) : null;
    output.print(
        "Watch at "
            + Terminal.plain(stream.player())
            + (link == null ? "" : "\nOr with no login at " + Terminal.plain(link)),
        json -> json.put("link", link).setAll(stream.json()));
  }

  private String link(VideoStream stream) throws IOException {
    try {
      return String.valueOf(drive.shareLink(stream.path(), null, null).url());
    } catch (PcssException refusal) {
      drive.delete(stream.path()); // It is still empty.
      throw refusal;
    }
  }

  /** Shows how much has been read. */
  private static final class Metered extends FilterInputStream {
    private final StatusLine line;
    private final long start = System.nanoTime();
    private long bytes;

    Metered(InputStream in, StatusLine line) {
      super(in);
      this.line = line;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = in.read(buffer, offset, length);
      bytes += Math.max(0, count);
      String time = Times.span(TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start));
      line.draw("Live for " + time + ", " + Sizes.text(bytes) + " sent; Ctrl-C ends it");
      return count;
    }
  }
}
