package pcss.streaming.encoding;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;
import pcss.streaming.media.Container;
import pcss.streaming.media.Ffmpeg;

/**
 * A video that arrives as a stream. What the probe has read is kept, and replayed to the decoder.
 */
final class LiveSource implements Source {
  private static final int MAX_PROBED_BYTES = 64 << 20;
  private static final int CHUNK_BYTES = 64 << 10;

  private final Container container;

  /** An empty chunk is the end. */
  private final BlockingQueue<byte[]> arrived = new ArrayBlockingQueue<>(16);

  /** Belongs to the feeder, of which there is one at a time. */
  private final Deque<byte[]> probed = new ArrayDeque<>();

  private @Nullable Thread feeder;

  LiveSource(InputStream input) throws IOException {
    byte[] head = input.readNBytes(Container.HEAD_BYTES);
    container = Source.container(head);
    Threads.start("arrivals", () -> receive(head, input));
  }

  private void receive(byte[] head, InputStream input) {
    Uninterruptibles.putUninterruptibly(arrived, head);
    byte[] buffer = new byte[CHUNK_BYTES];
    try {
      for (int length; (length = input.read(buffer)) > 0; ) {
        Uninterruptibles.putUninterruptibly(arrived, Arrays.copyOf(buffer, length));
      }
    } catch (IOException serverGone) {
      // As good as the end.
    }
    Uninterruptibles.putUninterruptibly(arrived, new byte[0]);
  }

  @Override
  public boolean indexed() {
    return false;
  }

  @Override
  public List<String> arguments() {
    List<String> arguments = new ArrayList<>(List.of("-analyzeduration", "1000000"));
    arguments.addAll(Ffmpeg.readingPipe(container.demuxer()));
    return arguments;
  }

  @Override
  public void attach(FfmpegRun run, boolean last) {
    if (feeder != null) {
      feeder.interrupt();
      Uninterruptibles.joinUninterruptibly(feeder);
    }
    feeder = Threads.start("feeder", () -> feed(run.input(), last));
  }

  private void feed(OutputStream ffmpeg, boolean last) {
    try (ffmpeg) {
      for (long fed = 0; last || fed < MAX_PROBED_BYTES; ) {
        byte[] chunk = last && !probed.isEmpty() ? probed.remove() : arrived.take();
        if (!last) {
          probed.add(chunk);
        }
        if (chunk.length == 0) {
          return;
        }
        ffmpeg.write(chunk);
        ffmpeg.flush();
        fed += chunk.length;
      }
    } catch (IOException | InterruptedException ffmpegEnded) {
      // Its log says why.
    }
  }
}
