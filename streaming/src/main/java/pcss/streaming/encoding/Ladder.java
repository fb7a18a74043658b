package pcss.streaming.encoding;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import pcss.streaming.segments.Layout;

/** Chooses the sizes, the frame rate and the bitrates of a video's layers. */
final class Ladder {
  static final int LAYERS = 3;

  private static final int MAX_LONG_SIDE = 1280;
  private static final int MAX_SHORT_SIDE = 720;

  /** Leaves the base layer one block of 8 pixels. */
  private static final int MIN_SIDE = 32;

  private static final int MAX_RATE = 30;

  /** Above this, a rate is only the unit of uneven timestamps. */
  private static final int MAX_REAL_RATE = 240;

  /** The top layer's bit/s at the largest size and rate. */
  private static final int MAX_BITRATE = 1_400_000;

  /** The base layer's least bit/s, which doubles for each layer; libvpx overshoots lower ones. */
  private static final int MIN_BITRATE = 20_000;

  private Ladder() {}

  static Layout of(Probe video, double seconds) {
    double longSide = Math.max(video.width(), video.height());
    double shortSide = Math.min(video.width(), video.height());
    double largest = Math.min(MAX_LONG_SIDE / longSide, MAX_SHORT_SIDE / shortSide);
    double scale = Math.min(largest, Math.max(1, MIN_SIDE / shortSide));
    int width = side(video.width() * scale);
    int height = side(video.height() * scale);
    int rate = rate(video.rate());
    List<Layout.Layer> layers = new ArrayList<>();
    for (int layer = 0; layer < LAYERS; layer++) {
      int divisor = divisor(layer);
      double share = (double) width * height / (divisor * divisor * MAX_LONG_SIDE * MAX_SHORT_SIDE);
      double bitrate = MAX_BITRATE * Math.pow(share, 0.8) * Math.sqrt((double) rate / MAX_RATE);
      layers.add(
          new Layout.Layer(
              evenUp(width / divisor),
              evenUp(height / divisor),
              Math.max(MIN_BITRATE << layer, (int) Math.round(bitrate / 1000) * 1000)));
    }
    return new Layout(layers, rate, video.audioStream().isPresent(), seconds);
  }

  /** How many times smaller a layer's sides are than the top one's. */
  static int divisor(int layer) {
    return 1 << (LAYERS - 1 - layer);
  }

  private static int side(double exact) {
    return Math.max(MIN_SIDE, (int) Math.round(exact) & ~1);
  }

  /** As libvpx rounds a layer's side. */
  private static int evenUp(int side) {
    return side + side % 2;
  }

  /** A rate that divides the source's keeps motion even. */
  private static int rate(double source) {
    long rounded = Math.round(source);
    if (source > 0 && rounded <= MAX_RATE) {
      return (int) Math.max(1, rounded);
    }
    return IntStream.of(MAX_RATE, 25, 24)
        .filter(rate -> rounded <= MAX_REAL_RATE && rounded % rate == 0)
        .findFirst()
        .orElse(MAX_RATE);
  }
}
