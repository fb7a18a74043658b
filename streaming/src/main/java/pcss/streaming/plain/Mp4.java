package pcss.streaming.plain;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.streaming.segments.Layout;

/** The parts of a fragmented MP4 file, as ISO 14496-12 lays them out. */
final class Mp4 {
  /**
   * A track whose packets all last equally long.
   *
   * @param picture its size; null for audio
   * @param entry its sample entry, which names the codec
   */
  record Track(Layout.@Nullable Layer picture, int timescale, int packetTicks, Fields entry) {
    int id() {
      return picture == null ? 2 : 1;
    }
  }

  /** Packets from a track's {@code first} on. Of pictures, only the first is a key picture. */
  record Run(Track track, long first, List<byte[]> packets) {}

  private static final int ONE = 0x10000;
  private static final long[] UNIT_MATRIX = {ONE, 0, 0, 0, ONE, 0, 0, 0, 0x40000000};
  private static final int VERSION_1 = 1 << 24;
  private static final int ENABLED_IN_MOVIE = 3;
  private static final int UNKNOWN_LANGUAGE = 0x55C4;
  private static final int BASE_IS_MOOF = 0x20000;
  private static final int WITH_OFFSET_FIRST_FLAGS_AND_SIZES = 0x205;
  private static final int KEY_PACKET = 0x2000000;
  private static final int DEPENDENT_PACKET = 0x1010000;
  private static final int BOX_HEAD_BYTES = 8;

  private Mp4() {}

  static Track video(String codec, Layout.Layer size, int framesPerSecond, Fields configuration) {
    Fields entry =
        sampleEntry()
            .zeros(16)
            .numbers(2, size.width(), size.height())
            .numbers(4, 72 * ONE, 72 * ONE, 0) // Dots an inch.
            .numbers(2, 1) // Pictures a packet.
            .zeros(32)
            .numbers(2, 24, -1); // Bits a pixel, and no palette.
    return new Track(size, framesPerSecond * 1000, 1000, box(codec, entry, configuration));
  }

  static Track audio(String codec, int packetSamples, Fields configuration) {
    Fields entry = sampleEntry().zeros(8).numbers(2, Opus.CHANNELS, 16, 0, 0, Opus.SAMPLE_RATE, 0);
    return new Track(null, Opus.SAMPLE_RATE, packetSamples, box(codec, entry, configuration));
  }

  private static Fields sampleEntry() {
    return new Fields().zeros(6).numbers(2, 1);
  }

  /** What comes before the fragments. */
  static byte[] head(List<Track> tracks) {
    Fields movie =
        box(
            "mvhd",
            words(0, 0, 0, 1000, 0, ONE).numbers(2, 0x100).zeros(10),
            words(UNIT_MATRIX).zeros(24),
            words(tracks.size() + 1L));
    Fields defaults = new Fields();
    for (Track track : tracks) {
      movie.add(describe(track));
      int flags = track.picture == null ? KEY_PACKET : DEPENDENT_PACKET;
      defaults.add(box("trex", words(0, track.id(), 1, track.packetTicks, 0, flags)));
    }
    return box("ftyp", new Fields().text("iso6").zeros(4).text("iso6mp41"))
        .add(box("moov", movie, box("mvex", defaults)))
        .bytes();
  }

  private static Fields describe(Track track) {
    Layout.Layer picture = track.picture;
    Fields header =
        box(
            "tkhd",
            words(ENABLED_IN_MOVIE, 0, 0, track.id()).zeros(20),
            new Fields().numbers(2, picture == null ? 0x100 : 0, 0), // The volume.
            words(UNIT_MATRIX),
            picture == null
                ? words(0, 0)
                : words((long) picture.width() * ONE, (long) picture.height() * ONE));
    Fields emptyTables =
        box(
            "stbl",
            box("stsd", words(0, 1), track.entry),
            box("stts", words(0, 0)),
            box("stsc", words(0, 0)),
            box("stsz", words(0, 0, 0)),
            box("stco", words(0, 0)));
    Fields media =
        box(
            "mdia",
            box("mdhd", words(0, 0, 0, track.timescale, 0).numbers(2, UNKNOWN_LANGUAGE, 0)),
            box("hdlr", words(0, 0).text(picture == null ? "soun" : "vide").zeros(13)),
            box(
                "minf",
                picture == null ? box("smhd", words(0, 0)) : box("vmhd", words(1, 0, 0)),
                box("dinf", box("dref", words(0, 1), box("url ", words(1)))),
                emptyTables));
    return box("trak", header, media);
  }

  /** One segment. Runs without packets are left out. */
  static byte[] fragment(int segment, List<Run> runs) {
    List<Run> present = runs.stream().filter(run -> !run.packets.isEmpty()).toList();
    Fields data = new Fields();
    present.forEach(run -> run.packets.forEach(data::add));
    long dataAt = (long) index(segment, present, 0).size() + BOX_HEAD_BYTES;
    return index(segment, present, dataAt).add(box("mdat", data)).bytes();
  }

  private static Fields index(int segment, List<Run> runs, long dataAt) {
    Fields index = box("mfhd", words(0, segment + 1L));
    long offset = dataAt;
    for (Run run : runs) {
      long[] sizes = run.packets.stream().mapToLong(packet -> packet.length).toArray();
      index.add(
          box(
              "traf",
              box("tfhd", words(BASE_IS_MOOF, run.track.id())),
              box("tfdt", words(VERSION_1).numbers(8, run.first * run.track.packetTicks)),
              box(
                  "trun",
                  words(WITH_OFFSET_FIRST_FLAGS_AND_SIZES, sizes.length, offset, KEY_PACKET),
                  words(sizes))));
      offset += Arrays.stream(sizes).sum();
    }
    return box("moof", index);
  }

  static Fields box(String type, Fields... content) {
    long size = BOX_HEAD_BYTES + Arrays.stream(content).mapToLong(Fields::size).sum();
    return words(size).text(type).add(content);
  }

  private static Fields words(long... values) {
    return new Fields().numbers(4, values);
  }
}
