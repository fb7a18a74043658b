package pcss.streaming.encoding;

import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Reads the packets of the one-track Matroska that {@link Decoding} asks for. */
final class Blocks {
  static final int SEGMENT = 0x18538067;

  private static final int CLUSTER = 0x1f43b675;
  private static final int CLUSTER_TIME = 0xe7;
  private static final int BLOCK_GROUP = 0xa0;
  private static final int BLOCK = 0xa1;
  private static final int SIMPLE_BLOCK = 0xa3;

  /** A track's number, a time and flags. */
  private static final int BLOCK_HEADER_BYTES = 4;

  private final DataInputStream in;
  private long clusterMillis;
  private long millis;
  private int length;

  Blocks(InputStream in) {
    this.in = new DataInputStream(in);
  }

  /** Moves to the next packet, which must then be read; false at the end. */
  boolean next() throws IOException {
    for (int first; (first = in.read()) >= 0; ) {
      int id = (int) number(in, first, following(first));
      long size = size(in);
      switch (id) {
        case SEGMENT, CLUSTER, BLOCK_GROUP -> {}
        case CLUSTER_TIME -> clusterMillis = number(in, 0, (int) size);
        case BLOCK, SIMPLE_BLOCK -> {
          millis = clusterMillis + (short) (in.readInt() >> 8) - Decoding.OFFSET_MILLIS;
          length = (int) size - BLOCK_HEADER_BYTES;
          return true;
        }
        default -> in.skipNBytes(size);
      }
    }
    return false;
  }

  /** The packet's time in the video. */
  long millis() {
    return millis;
  }

  byte[] read() throws IOException {
    byte[] packet = new byte[length];
    read(packet);
    return packet;
  }

  void read(byte[] packet) throws IOException {
    if (packet.length != length) {
      throw new EncodingException("ffmpeg made a picture of the wrong size.");
    }
    in.readFully(packet);
  }

  /** Reads an element's size, which is -1 if it is unknown. */
  static long size(DataInput in) throws IOException {
    int first = in.readUnsignedByte();
    int following = following(first);
    long size = number(in, first & (0x7f >> following), following);
    return size == (1L << (7 * (following + 1))) - 1 ? -1 : size;
  }

  private static int following(int first) {
    return Integer.numberOfLeadingZeros(first) - (Integer.SIZE - Byte.SIZE);
  }

  private static long number(DataInput in, int first, int following) throws IOException {
    long number = first;
    for (int i = 0; i < following; i++) {
      number = number << 8 | in.readUnsignedByte();
    }
    return number;
  }
}
