package pcss.streaming.segments;

import java.util.List;

/**
 * What all the segments of a video have in common. It is stored as JSON.
 *
 * @param layers from the base up
 * @param seconds the length that the source claims; 0 if it is unknown or live
 */
public record Layout(List<Layer> layers, int framesPerSecond, boolean audio, double seconds) {
  public static final int SEGMENT_SECONDS = 2;
  public static final int AUDIO_BITRATE = 96_000;

  /** The samples that a decoder drops at the start of the audio. */
  public static final int OPUS_PRE_SKIP = 312;

  /** One spatial layer. Its bitrate is its own target in bit/s, without the layers below it. */
  public record Layer(int width, int height, int bitrate) {}

  public Layout {
    layers = List.copyOf(layers);
  }

  /** The bit/s of the first few layers together, without the audio. */
  public long videoBitrate(int count) {
    return layers.stream().limit(count).mapToLong(Layer::bitrate).sum();
  }
}
