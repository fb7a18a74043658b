package pcss.streaming.encoding;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/**
 * Puts each segment's pictures together with its sound. The two come from threads of their own, and
 * either may be ahead. Where the source has no sound, a segment gets silence.
 */
final class Assembler {
  private static final int PACKET_MILLIS = 20;
  private static final int PACKETS_A_SECOND = 1000 / PACKET_MILLIS;
  private static final int PACKETS_A_SEGMENT = Layout.SEGMENT_SECONDS * PACKETS_A_SECOND;

  /** Opus: 20 ms of CELT in stereo, with the silence flag. */
  private static final byte[] SILENCE = {(byte) 0xfc, (byte) 0xff, (byte) 0xfe};

  /** How many packets the sound may be off its timestamps, which jitter, before it is moved. */
  private static final int TOLERANCE = 2;

  /** How many segments may wait for their sound, which may never come. */
  private static final int MAX_PATIENCE = 15;

  private final Layout layout;
  private final Output output;
  private final int leastPatience;
  private final Deque<List<byte[]>> waiting = new ArrayDeque<>();
  private final Map<Long, byte[]> sounds = new HashMap<>();
  private int nextSegment;

  /** One past the number of the last packet of sound, or 0 before the first. */
  private long soundEnd;

  private long latePackets;
  private boolean soundEnded;

  Assembler(Layout layout, Order order, Output output) {
    this.layout = layout;
    this.output = output;
    this.leastPatience = order.live() ? 1 : MAX_PATIENCE;
    this.nextSegment = order.firstSegment();
    this.soundEnded = !layout.audio();
  }

  /** Adds the superframes of the next segment. */
  synchronized void pictures(List<byte[]> pictures) throws IOException {
    waiting.add(pictures);
    send();
  }

  synchronized void sound(long millis, byte[] packet) throws IOException {
    long number = Math.round((double) millis / PACKET_MILLIS);
    if (soundEnd > 0 && Math.abs(number - soundEnd) <= TOLERANCE) {
      number = soundEnd;
    } else if (number < soundEnd) {
      return;
    }
    soundEnd = number + 1;
    if (number >= firstPacket()) {
      sounds.put(number, packet);
    } else {
      latePackets++;
    }
    Limits.checkGap((double) sounds.size() / PACKETS_A_SECOND);
    send();
  }

  synchronized void endSound() throws IOException {
    soundEnded = true;
    send();
  }

  synchronized double soundSeconds() {
    return (double) soundEnd / PACKETS_A_SECOND;
  }

  private long firstPacket() {
    return (long) nextSegment * PACKETS_A_SEGMENT;
  }

  private void send() throws IOException {
    // A live source whose sound keeps coming too late has long fragments, and is given more time.
    long patience = Math.min(MAX_PATIENCE, leastPatience + latePackets / PACKETS_A_SECOND);
    while (!waiting.isEmpty()
        && (soundEnded
            || soundEnd >= firstPacket() + PACKETS_A_SEGMENT
            || waiting.size() > patience)) {
      List<byte[]> pictures = waiting.remove();
      int rate = layout.framesPerSecond();
      int count = (pictures.size() * PACKETS_A_SECOND + rate - 1) / rate;
      List<byte[]> packets =
          LongStream.range(firstPacket(), firstPacket() + count)
              .mapToObj(number -> Objects.requireNonNullElse(sounds.remove(number), SILENCE))
              .toList();
      output.segment(Segment.of(nextSegment++, layout, pictures, packets));
    }
  }
}
