package pcss.streaming.segments;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Two seconds of a video, as the stored tracks of its first layers and of its audio. The arrays are
 * shared, and nobody may change them.
 */
public final class Segment {
  private final int number;
  private final List<byte[]> layers;
  private final byte @Nullable [] audio;

  /**
   * @param layers one or more tracks, from the base up
   * @throws IllegalArgumentException if they are not tracks of the same number of pictures
   */
  public Segment(int number, List<byte[]> layers, byte @Nullable [] audio) {
    if (layers.stream().map(Track::count).distinct().count() != 1) {
      throw new IllegalArgumentException("The layers of segment " + number + " do not match.");
    }
    this.number = number;
    this.layers = List.copyOf(layers);
    this.audio = audio;
  }

  /** Makes the tracks from libvpx's superframes, and from Opus packets if the layout has audio. */
  public static Segment of(int number, Layout layout, List<byte[]> pictures, List<byte[]> sounds) {
    List<List<byte[]>> split =
        pictures.stream().map(picture -> Superframe.split(picture, layout.layers())).toList();
    List<byte[]> layers =
        IntStream.range(0, layout.layers().size())
            .mapToObj(layer -> Track.pack(column(split, layer)))
            .toList();
    return new Segment(number, layers, layout.audio() ? Track.pack(sounds) : null);
  }

  public int number() {
    return number;
  }

  public List<byte[]> layers() {
    return layers;
  }

  public byte @Nullable [] audio() {
    return audio;
  }

  public int pictureCount() {
    return Track.count(layers.get(0));
  }

  /** What a VP9 decoder takes: each picture with the layers that this segment holds, joined. */
  public List<byte[]> pictures() {
    List<List<byte[]>> tracks = layers.stream().map(Track::unpack).toList();
    return IntStream.range(0, pictureCount())
        .mapToObj(picture -> Superframe.join(column(tracks, picture)))
        .toList();
  }

  /** Opus packets of 20 ms; none if there is no audio. */
  public List<byte[]> sounds() {
    return audio == null ? List.of() : Track.unpack(audio);
  }

  private static List<byte[]> column(List<List<byte[]>> rows, int index) {
    return rows.stream().map(row -> row.get(index)).toList();
  }
}
