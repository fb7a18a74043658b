package pcss.streaming.plain;

import java.io.IOException;
import java.util.List;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/** The first layers and the audio, as they are stored. */
final class Vp9Variant implements Variant {
  /** Level 3.1 allows 720p at 30 pictures a second, which no layer exceeds. */
  private static final int LEVEL = 31;

  private static final Mp4.Track OPUS =
      Mp4.audio(
          "Opus",
          Opus.PACKET_SAMPLES,
          Mp4.box(
              "dOps",
              new Fields()
                  .numbers(1, 0, Opus.CHANNELS)
                  .numbers(2, Layout.OPUS_PRE_SKIP)
                  .numbers(4, Opus.SAMPLE_RATE)
                  .zeros(3)));

  private final Footage footage;
  private final Layout layout;
  private final int layers;

  Vp9Variant(Footage footage, int layers) {
    this.footage = footage;
    this.layout = footage.layout();
    this.layers = layers;
  }

  @Override
  public String name() {
    return "vp9-" + layers;
  }

  @Override
  public String codecs() {
    return "vp09.00." + LEVEL + ".08" + (layout.audio() ? ",opus" : "");
  }

  @Override
  public Layout.Layer size() {
    return layout.layers().get(layers - 1);
  }

  @Override
  public long bitrate() {
    return layout.videoBitrate(layers) + (layout.audio() ? Layout.AUDIO_BITRATE : 0);
  }

  @Override
  public byte[] head() {
    return Mp4.head(layout.audio() ? List.of(video(), OPUS) : List.of(video()));
  }

  @Override
  public byte[] fragment(int segment) throws IOException {
    Segment stored = footage.read(segment, layers);
    long firstPicture = (long) segment * Layout.SEGMENT_SECONDS * layout.framesPerSecond();
    return Mp4.fragment(
        segment,
        List.of(
            new Mp4.Run(video(), firstPicture, stored.pictures()),
            new Mp4.Run(OPUS, (long) segment * Opus.SEGMENT_PACKETS, stored.sounds())));
  }

  private Mp4.Track video() {
    // Version 1; profile 0; 8-bit 4:2:0 in the limited range; BT.709; no further data.
    Fields configuration = new Fields().numbers(1, 1, 0, 0, 0, 0, LEVEL, 0x82, 1, 1, 1, 0, 0);
    return Mp4.video("vp09", size(), layout.framesPerSecond(), Mp4.box("vpcC", configuration));
  }
}
