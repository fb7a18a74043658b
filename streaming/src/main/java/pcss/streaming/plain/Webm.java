package pcss.streaming.plain;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/**
 * The parts of a WebM file of VP9 and Opus. Times are in milliseconds. Numbers have a fixed width,
 * so that the size of a part does not depend on their values.
 */
final class Webm {
  private static final int EBML = 0x1A45DFA3;
  private static final int DOC_TYPE = 0x4282;
  private static final int DOC_TYPE_VERSION = 0x4287;
  private static final int DOC_TYPE_READ_VERSION = 0x4285;
  private static final int SEGMENT = 0x18538067;
  private static final int SEEK_HEAD = 0x114D9B74;
  private static final int SEEK = 0x4DBB;
  private static final int SEEK_ID = 0x53AB;
  private static final int SEEK_POSITION = 0x53AC;
  private static final int INFO = 0x1549A966;
  private static final int TIMESTAMP_SCALE = 0x2AD7B1;
  private static final int DURATION = 0x4489;
  private static final int MUXING_APP = 0x4D80;
  private static final int WRITING_APP = 0x5741;
  private static final int TRACKS = 0x1654AE6B;
  private static final int TRACK_ENTRY = 0xAE;
  private static final int TRACK_NUMBER = 0xD7;
  private static final int TRACK_UID = 0x73C5;
  private static final int TRACK_TYPE = 0x83;
  private static final int LANGUAGE = 0x22B59C;
  private static final int CODEC_ID = 0x86;
  private static final int CODEC_PRIVATE = 0x63A2;
  private static final int CODEC_DELAY = 0x56AA;
  private static final int SEEK_PRE_ROLL = 0x56BB;
  private static final int DEFAULT_DURATION = 0x23E383;
  private static final int VIDEO = 0xE0;
  private static final int PIXEL_WIDTH = 0xB0;
  private static final int PIXEL_HEIGHT = 0xBA;
  private static final int COLOUR = 0x55B0;
  private static final int MATRIX = 0x55B1;
  private static final int RANGE = 0x55B9;
  private static final int TRANSFER = 0x55BA;
  private static final int PRIMARIES = 0x55BB;
  private static final int AUDIO = 0xE1;
  private static final int SAMPLING_FREQUENCY = 0xB5;
  private static final int CHANNELS = 0x9F;
  private static final int CUES = 0x1C53BB6B;
  private static final int CUE_POINT = 0xBB;
  private static final int CUE_TIME = 0xB3;
  private static final int CUE_TRACK_POSITIONS = 0xB7;
  private static final int CUE_TRACK = 0xF7;
  private static final int CUE_CLUSTER_POSITION = 0xF1;
  private static final int CLUSTER = 0x1F43B675;
  private static final int TIMESTAMP = 0xE7;
  private static final int SIMPLE_BLOCK = 0xA3;
  private static final int VOID = 0xEC;

  /** Each is both the number and the type of its track. */
  private static final int VIDEO_TRACK = 1;

  private static final int AUDIO_TRACK = 2;

  private static final long SEGMENT_MILLIS = Layout.SEGMENT_SECONDS * 1000L;
  private static final long NANOS = 1_000_000_000;
  private static final int SIZE_BYTES = 4;
  private static final int NUMBER_BYTES = 6;
  private static final int VOID_HEAD_BYTES = 1 + SIZE_BYTES;

  /** The heads of a cluster and of its padding, and its time. */
  private static final int CLUSTER_BYTES =
      4 + SIZE_BYTES + (1 + SIZE_BYTES + NUMBER_BYTES) + VOID_HEAD_BYTES;

  /** A block's head of 9 bytes takes the place of a stored length of 4. */
  private static final int SOUND_GROWTH = 5;

  /**
   * A block's head, and the 2 markers of an index. Each layer gains at most 5 bytes by its place in
   * the index and by being hidden, and loses the 6 that were stored before it.
   */
  private static final int PICTURE_GROWTH = 11;

  private Webm() {}

  /**
   * All that comes before the clusters.
   *
   * @param offsets where each segment's cluster starts, counted from the first, and then their end
   */
  static byte[] head(Layout layout, int layers, double seconds, long[] offsets) {
    Fields info =
        element(
            INFO,
            number(TIMESTAMP_SCALE, NANOS / 1000),
            real(DURATION, seconds * 1000),
            text(MUXING_APP, "pcss"),
            text(WRITING_APP, "pcss"));
    Fields tracks = tracks(layout, layers);
    long infoAt = seekHead(0, 0, 0).size();
    long tracksAt = infoAt + info.size();
    long cuesAt = tracksAt + tracks.size();
    long clustersAt = cuesAt + cues(0, offsets).size();
    return element(
            EBML,
            text(DOC_TYPE, "webm"),
            number(DOC_TYPE_VERSION, 4),
            number(DOC_TYPE_READ_VERSION, 2))
        .add(start(SEGMENT, Long.BYTES, clustersAt + offsets[offsets.length - 1]))
        .add(seekHead(infoAt, tracksAt, cuesAt), info, tracks, cues(clustersAt, offsets))
        .bytes();
  }

  /** A whole file of one cluster. */
  static byte[] clip(Layout layout, int layers, List<byte[]> pictures, List<byte[]> sounds) {
    Fields cluster = element(CLUSTER, blocks(layout, 0, pictures, sounds));
    long[] offsets = {0, cluster.size()};
    byte[] head = head(layout, layers, Layout.SEGMENT_SECONDS, offsets);
    return new Fields().add(head).add(cluster).bytes();
  }

  /** A size in which the cluster of a segment with so many stored bytes always fits. */
  static long clusterBytes(Layout layout, long storedBytes) {
    long pictures = (long) Layout.SEGMENT_SECONDS * layout.framesPerSecond();
    long sounds = layout.audio() ? Opus.SEGMENT_PACKETS : 0;
    return CLUSTER_BYTES + storedBytes + pictures * PICTURE_GROWTH + sounds * SOUND_GROWTH;
  }

  /** A segment as a cluster that is padded to {@code size} bytes. */
  static byte[] cluster(Layout layout, Segment segment, int size) throws IOException {
    Fields blocks = blocks(layout, segment.number(), segment.pictures(), segment.sounds());
    int padding = size - element(CLUSTER).size() - blocks.size() - VOID_HEAD_BYTES;
    if (padding < 0) {
      throw new IOException("The video's layers changed while they were read.");
    }
    return element(CLUSTER, blocks, element(VOID, new Fields().zeros(padding))).bytes();
  }

  private static Fields blocks(
      Layout layout, int segment, List<byte[]> pictures, List<byte[]> sounds) {
    Fields blocks = number(TIMESTAMP, segment * SEGMENT_MILLIS);
    for (int picture = 0, sound = 0; picture < pictures.size() || sound < sounds.size(); ) {
      long pictureAt = Math.round(picture * 1000.0 / layout.framesPerSecond());
      long soundAt = (long) sound * Opus.PACKET_MILLIS;
      if (sound == sounds.size() || (picture < pictures.size() && pictureAt <= soundAt)) {
        addBlock(blocks, VIDEO_TRACK, pictureAt, picture == 0, pictures.get(picture));
        picture++;
      } else {
        addBlock(blocks, AUDIO_TRACK, soundAt, true, sounds.get(sound));
        sound++;
      }
    }
    return blocks;
  }

  private static void addBlock(Fields to, int track, long time, boolean key, byte[] packet) {
    to.add(start(SIMPLE_BLOCK, SIZE_BYTES, 4L + packet.length))
        .numbers(1, 0x80 | track)
        .numbers(2, time)
        .numbers(1, key ? 0x80 : 0)
        .add(packet);
  }

  private static Fields tracks(Layout layout, int layers) {
    Layout.Layer top = layout.layers().get(layers - 1);
    // BT.709 and the limited range all have the code 1.
    Fields colour =
        element(
            COLOUR, number(MATRIX, 1), number(RANGE, 1), number(TRANSFER, 1), number(PRIMARIES, 1));
    Fields video =
        track(
            VIDEO_TRACK,
            "V_VP9",
            number(DEFAULT_DURATION, NANOS / layout.framesPerSecond()),
            element(
                VIDEO,
                number(PIXEL_WIDTH, top.width()),
                number(PIXEL_HEIGHT, top.height()),
                colour));
    return layout.audio() ? element(TRACKS, video, audioTrack()) : element(TRACKS, video);
  }

  private static Fields audioTrack() {
    Fields opusHead =
        new Fields()
            .text("OpusHead")
            .numbers(1, 1, Opus.CHANNELS)
            .numbers(2, Short.reverseBytes((short) Layout.OPUS_PRE_SKIP))
            .numbers(4, Integer.reverseBytes(Opus.SAMPLE_RATE))
            .zeros(3);
    return track(
        AUDIO_TRACK,
        "A_OPUS",
        element(CODEC_PRIVATE, opusHead),
        number(CODEC_DELAY, NANOS * Layout.OPUS_PRE_SKIP / Opus.SAMPLE_RATE),
        number(SEEK_PRE_ROLL, NANOS * 80 / 1000),
        element(
            AUDIO, real(SAMPLING_FREQUENCY, Opus.SAMPLE_RATE), number(CHANNELS, Opus.CHANNELS)));
  }

  private static Fields track(int track, String codec, Fields... details) {
    return element(
        TRACK_ENTRY,
        number(TRACK_NUMBER, track),
        number(TRACK_UID, track),
        number(TRACK_TYPE, track),
        text(LANGUAGE, "und"),
        text(CODEC_ID, codec).add(details));
  }

  private static Fields seekHead(long infoAt, long tracksAt, long cuesAt) {
    return element(SEEK_HEAD, seek(INFO, infoAt), seek(TRACKS, tracksAt), seek(CUES, cuesAt));
  }

  private static Fields seek(int id, long position) {
    return element(
        SEEK, element(SEEK_ID, new Fields().numbers(4, id)), number(SEEK_POSITION, position));
  }

  private static Fields cues(long clustersAt, long[] offsets) {
    Fields points = new Fields();
    for (int i = 0; i < offsets.length - 1; i++) {
      points.add(
          element(
              CUE_POINT,
              number(CUE_TIME, i * SEGMENT_MILLIS),
              element(
                  CUE_TRACK_POSITIONS,
                  number(CUE_TRACK, VIDEO_TRACK),
                  number(CUE_CLUSTER_POSITION, clustersAt + offsets[i]))));
    }
    return element(CUES, points);
  }

  private static Fields number(int id, long value) {
    return element(id, new Fields().numbers(NUMBER_BYTES, value));
  }

  private static Fields real(int id, double value) {
    return element(id, new Fields().numbers(Long.BYTES, Double.doubleToLongBits(value)));
  }

  private static Fields text(int id, String value) {
    return element(id, new Fields().text(value));
  }

  private static Fields element(int id, Fields... children) {
    long size = Arrays.stream(children).mapToLong(Fields::size).sum();
    return start(id, SIZE_BYTES, size).add(children);
  }

  /** An element's id, and its size as a number whose leading zeros give its width. */
  private static Fields start(int id, int sizeBytes, long size) {
    return new Fields()
        .numbers(Integer.BYTES - Integer.numberOfLeadingZeros(id) / 8, id)
        .numbers(sizeBytes, (1L << (7 * sizeBytes)) | size);
  }
}
