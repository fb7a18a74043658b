package pcss.streaming.encoding;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import pcss.streaming.media.Ffmpeg;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/**
 * Encodes one video in processes of its own, so that a crash or a hang fails only this job. One
 * thread reads; any may close. The message of every {@link IOException} is a sentence for the user.
 */
public final class Encoder implements Closeable {
  private static final Duration STALL_LIMIT = Duration.ofMinutes(2);
  private static final Duration SHUTDOWN_TIME = Duration.ofSeconds(3);

  private final Child child;
  private final Watchdog watchdog;
  private final DataInputStream messages;

  /** The first reason for which the job was ended, which every read then fails with. */
  private final CompletableFuture<String> stopped = new CompletableFuture<>();

  private volatile boolean reading;
  private volatile boolean awaitingInput;
  private @Nullable Layout layout;
  private boolean ended;

  Encoder(Order order, Path scratch, Duration stallLimit) throws IOException {
    Optional<String> missing = missing();
    if (missing.isPresent()) {
      throw new EncodingException(missing.get());
    }
    child = Child.start(order, scratch);
    messages = new DataInputStream(child.output());
    watchdog =
        new Watchdog(
            stallLimit,
            () -> reading && !awaitingInput,
            () -> stop("Encoding was stopped, since it made no progress."));
  }

  /** What to install, if ffmpeg is absent. A missing libvpx shows only when a job fails. */
  public static Optional<String> missing() {
    return Ffmpeg.find().isPresent() ? Optional.empty() : Optional.of(Ffmpeg.MISSING);
  }

  /**
   * Starts on a file, at low priority.
   *
   * @param scratch a folder, which jobs may share
   * @param earlier the layout of the run, live or not, that made the segments before the first
   */
  public static Encoder ofFile(Path video, Path scratch, @Nullable Layout earlier, int firstSegment)
      throws IOException {
    return new Encoder(new Order(video, earlier, firstSegment), scratch, STALL_LIMIT);
  }

  /**
   * Starts on a stream, which a thread of its own reads until it ends or the job does. The stream
   * may idle for any time, and is not closed.
   */
  public static Encoder ofLive(InputStream container, Path scratch) throws IOException {
    Encoder encoder = new Encoder(Order.LIVE, scratch, STALL_LIMIT);
    Threads.start("live input", () -> encoder.feed(container));
    return encoder;
  }

  private void feed(InputStream container) {
    byte[] buffer = new byte[64 << 10];
    try (OutputStream input = child.input()) {
      for (int length; (length = await(container, buffer)) >= 0; ) {
        input.write(buffer, 0, length);
        input.flush();
      }
    } catch (IOException childGone) {
      // Its last message says why.
    }
  }

  private int await(InputStream container, byte[] buffer) {
    awaitingInput = true;
    try {
      return container.read(buffer);
    } catch (IOException | RuntimeException e) {
      stop("The live input broke off.");
      return -1;
    } finally {
      awaitingInput = false;
    }
  }

  /** Blocks until the start of the video has been read. */
  public Layout layout() throws IOException {
    if (layout == null) {
      layout = read(tag -> tag == Wire.LAYOUT ? Wire.readLayout(messages) : null);
    }
    if (layout == null) {
      throw new EncodingException("The encoder ended before it had begun.");
    }
    return layout;
  }

  /** Blocks until the next segment is made; null after the last. */
  public @Nullable Segment next() throws IOException {
    Layout known = layout();
    return read(tag -> tag == Wire.SEGMENT ? Wire.readSegment(messages, known) : null);
  }

  private interface Reader<T> {
    /** Null if that is not the message that is due. */
    @Nullable T read(int tag) throws IOException;
  }

  private <T> @Nullable T read(Reader<T> reader) throws IOException {
    reading = true;
    try {
      while (!stopped.isDone()) {
        int tag = ended ? Wire.END : messages.readByte();
        watchdog.reset();
        if (tag == Wire.END) {
          ended = true;
          return null;
        } else if (tag == Wire.FAILURE) {
          fail(messages.readUTF());
        } else if (tag != Wire.PROGRESS) {
          T value = reader.read(tag);
          if (value == null) {
            throw new IOException("The encoder sent an unexpected message.");
          }
          return value;
        }
      }
    } catch (IOException | IllegalArgumentException e) {
      fail(EncodingException.KILLED);
    } finally {
      reading = false;
    }
    throw new EncodingException(stopped.join());
  }

  /**
   * Ctrl-C and service managers signal the children along with the server. The owner is given time
   * to close this first, or it would take the server's stop for a failure of the video.
   */
  private void fail(String reason) {
    long wait = reason.equals(EncodingException.KILLED) ? SHUTDOWN_TIME.toMillis() : 0;
    stop(stopped.completeOnTimeout(reason, wait, TimeUnit.MILLISECONDS).join());
  }

  private void stop(String reason) {
    stopped.complete(reason);
    child.close();
  }

  /** Kills the processes and removes their files. A reader then gets an {@link IOException}. */
  @Override
  public void close() {
    watchdog.close();
    stop("Encoding was cancelled.");
  }
}
