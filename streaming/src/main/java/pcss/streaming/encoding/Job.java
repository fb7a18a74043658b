package pcss.streaming.encoding;

import com.google.common.base.Throwables;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import pcss.streaming.segments.Layout;

/** Encodes one video in this process: probes it, then decodes it into a {@link Timeline}. */
final class Job {
  /** Sound that outlasts the pictures by less than this is cut; otherwise the last one is held. */
  private static final double OVERHANG_SECONDS = 0.5;

  /** How far past its stated length a picture may be. */
  private static final double OVERRUN_SECONDS = 60;

  private final Order order;
  private final InputStream live;
  private final Path folder;
  private final Output output;

  /** Reads {@code live} only if the order names no file. */
  Job(Order order, InputStream live, Path folder, Output output) {
    this.order = order;
    this.live = live;
    this.folder = folder;
    this.output = output;
  }

  void run() throws IOException {
    Libvpx vpx = Libvpx.load();
    Path file = order.file();
    Source source = file == null ? new LiveSource(live) : new FileSource(file);
    Probe probe = Probe.of(source, folder);
    double stated = source.indexed() ? probe.seconds() : 0;
    Limits.checkLength(stated);
    Layout layout =
        Objects.requireNonNullElseGet(
            order.earlier(), () -> Ladder.of(probe, order.live() ? 0 : probe.seconds()));
    try (Vp9Encoder encoder = new Vp9Encoder(vpx, layout);
        FfmpegRun ffmpeg = Decoding.start(source, probe, layout, order.firstSegment(), folder)) {
      output.layout(layout);
      Assembler assembler = new Assembler(layout, order, output);
      Timeline timeline = new Timeline(layout, order, encoder, assembler, output);
      decode(ffmpeg, assembler, timeline, stated);
      double sound = assembler.soundSeconds();
      double reached = Math.max(timeline.seconds(), sound);
      if (!ffmpeg.succeeded()
          || timeline.seconds() == 0
          || (reached < 0.9 * stated - 1 && ffmpeg.error().isPresent())) {
        throw ffmpeg.failure();
      }
      timeline.finish(sound > timeline.seconds() + OVERHANG_SECONDS ? sound : 0);
    }
  }

  private void decode(FfmpegRun ffmpeg, Assembler assembler, Timeline timeline, double stated)
      throws IOException {
    FutureTask<Boolean> listening = new FutureTask<>(() -> listen(ffmpeg, assembler));
    Threads.start("sound", listening);
    try (InputStream raw = new ReadAhead(ffmpeg.output())) {
      for (Blocks pictures = new Blocks(raw); pictures.next(); ) {
        if (stated > 0 && pictures.millis() / 1000.0 > stated + OVERRUN_SECONDS) {
          throw new EncodingException("The video is damaged: it has pictures past its end.");
        }
        timeline.add(pictures);
      }
    } catch (EOFException died) {
      // The sound's failure or ffmpeg's exit status says why.
    }
    try {
      listening.get();
    } catch (ExecutionException | InterruptedException e) {
      Throwables.throwIfInstanceOf(
          Objects.requireNonNullElse(e.getCause(), e), EncodingException.class);
      throw ffmpeg.failure();
    }
  }

  private boolean listen(FfmpegRun ffmpeg, Assembler assembler) throws IOException {
    // If this fails, closing the pipe ends ffmpeg, and with it the pictures.
    try (InputStream sound = ffmpeg.secondOutput()) {
      for (Blocks packets = new Blocks(sound); packets.next(); ) {
        assembler.sound(packets.millis(), packets.read());
        output.progress();
      }
    }
    assembler.endSound();
    return true;
  }
}
