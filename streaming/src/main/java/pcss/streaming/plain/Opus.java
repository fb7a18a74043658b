package pcss.streaming.plain;

import pcss.streaming.segments.Layout;

/** The form of the stored audio. */
final class Opus {
  static final int SAMPLE_RATE = 48_000;
  static final int CHANNELS = 2;
  static final int PACKET_MILLIS = 20;
  static final int PACKET_SAMPLES = SAMPLE_RATE * PACKET_MILLIS / 1000;
  static final int SEGMENT_PACKETS = Layout.SEGMENT_SECONDS * 1000 / PACKET_MILLIS;

  private Opus() {}
}
