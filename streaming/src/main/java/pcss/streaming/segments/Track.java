package pcss.streaming.segments;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The packets of one layer, or of the audio, in one segment: a version, a count, lengths, data. */
final class Track {
  private static final byte VERSION = 1;

  private Track() {}

  static byte[] pack(List<byte[]> packets) {
    int size = packets.stream().mapToInt(packet -> Integer.BYTES + packet.length).sum();
    ByteBuffer track = ByteBuffer.allocate(1 + Short.BYTES + size);
    track.put(VERSION).putShort((short) packets.size());
    packets.forEach(packet -> track.putInt(packet.length));
    packets.forEach(track::put);
    return track.array();
  }

  static List<byte[]> unpack(byte[] track) {
    List<byte[]> packets = new ArrayList<>();
    int position = 1 + Short.BYTES + count(track) * Integer.BYTES;
    for (int length : lengths(track)) {
      packets.add(Arrays.copyOfRange(track, position, position + length));
      position += length;
    }
    return packets;
  }

  /**
   * The number of packets.
   *
   * @throws IllegalArgumentException if these bytes are not a track
   */
  static int count(byte[] track) {
    return lengths(track).length;
  }

  private static int[] lengths(byte[] track) {
    ByteBuffer bytes = ByteBuffer.wrap(track);
    if (track.length > Short.BYTES && bytes.get() == VERSION) {
      int[] lengths = new int[bytes.getChar()];
      long data = bytes.remaining() - (long) lengths.length * Integer.BYTES;
      if (data >= 0) {
        bytes.asIntBuffer().get(lengths);
        if (Arrays.stream(lengths).mapToLong(Integer::toUnsignedLong).sum() == data) {
          return lengths;
        }
      }
    }
    throw new IllegalArgumentException("A track of the video is damaged, or from a newer pcss.");
  }
}
