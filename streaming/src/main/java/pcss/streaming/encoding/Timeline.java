package pcss.streaming.encoding;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import pcss.streaming.segments.Layout;

/**
 * Fills the slots of a constant frame rate with pictures that come at any times, and encodes them.
 * A slot shows the last picture that falls into it or before it, whichever slot the run began at.
 */
final class Timeline {
  private final int rate;
  private final Vp9Encoder encoder;
  private final Assembler assembler;
  private final Output output;
  private final Optional<Pace> pace;
  private final byte[] picture;
  private List<byte[]> segment = new ArrayList<>();

  /** The first slot that is not yet encoded. */
  private long next;

  /** One past the slot of the latest picture, or 0 before the first. */
  private long end;

  Timeline(Layout layout, Order order, Vp9Encoder encoder, Assembler assembler, Output output) {
    this.rate = layout.framesPerSecond();
    this.encoder = encoder;
    this.assembler = assembler;
    this.output = output;
    this.pace = order.live() ? Optional.of(new Pace(rate)) : Optional.empty();
    this.picture = new byte[encoder.pictureBytes()];
    this.next = (long) order.firstSegment() * Layout.SEGMENT_SECONDS * rate;
  }

  /** Takes the picture that {@code blocks} is at. */
  void add(Blocks blocks) throws IOException {
    long slot = Math.max(0, (long) (blocks.millis() * rate / 1000.0 + Decoding.SLOT_ROUNDING));
    if (end > 0) {
      fill(slot);
    }
    blocks.read(picture);
    end = Math.max(end, slot + 1);
    output.progress();
  }

  /** Where the latest picture ends; 0 if none has come. */
  double seconds() {
    return (double) end / rate;
  }

  /** Ends the video, and holds its last picture until {@code seconds} if that is later. */
  void finish(double seconds) throws IOException {
    fill(Math.max(end, Math.round(seconds * rate)));
    if (!segment.isEmpty()) {
      assembler.pictures(segment);
    }
  }

  private void fill(long until) throws IOException {
    Limits.checkLength((double) until / rate);
    Limits.checkGap((double) (until - next) / rate);
    for (; next < until; next++) {
      segment.add(encode(segment.isEmpty()));
      if (segment.size() == Layout.SEGMENT_SECONDS * rate) {
        assembler.pictures(segment);
        segment = new ArrayList<>();
      }
      output.progress();
    }
  }

  private byte[] encode(boolean key) throws IOException {
    long start = System.nanoTime();
    encoder.limitQuality(pace.map(Pace::quantizer).orElse(Vp9Encoder.MIN_QUANTIZER));
    if (key || pace.filter(live -> live.repeats(next)).isEmpty()) {
      encoder.show(picture);
    }
    byte[] superframe = encoder.encode(key);
    pace.ifPresent(live -> live.took(Duration.ofNanos(System.nanoTime() - start)));
    return superframe;
  }
}
