package pcss.streaming.encoding;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.streaming.media.Container;
import pcss.streaming.media.Ffmpeg;

/**
 * A video that arrives as a stream. What the probe has read is kept, and replayed to the decoder.
 */
final class LiveSource implements Source {
  private static final int MAX_PROBED_BYTES = 32 << 20;

  private final Container container;

  /** Unlike a pipe, it lets a feeder that waits for it be interrupted. */
  private final ReadAhead input;

  private final ByteArrayOutputStream probed = new ByteArrayOutputStream();
  private @Nullable Thread feeder;

  LiveSource(InputStream pipe) throws IOException {
    byte[] head = pipe.readNBytes(Container.HEAD_BYTES);
    container = Source.container(head);
    probed.writeBytes(head);
    input = new ReadAhead(pipe);
  }

  @Override
  public boolean indexed() {
    return false;
  }

  @Override
  public List<String> arguments() {
    List<String> arguments = new ArrayList<>(List.of("-analyzeduration", "1M"));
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
    byte[] buffer = new byte[64 << 10];
    try (ffmpeg) {
      probed.writeTo(ffmpeg);
      ffmpeg.flush();
      for (int length;
          (last || probed.size() < MAX_PROBED_BYTES)
              && (length = input.read(buffer, 0, buffer.length)) > 0; ) {
        if (!last) {
          probed.write(buffer, 0, length);
        }
        ffmpeg.write(buffer, 0, length);
        ffmpeg.flush();
      }
    } catch (IOException ffmpegEnded) {
      // Its log says why.
    }
  }
}
