package pcss.streaming.segments;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Takes VP9's superframes apart into stored packets, and joins any prefix of those. A packet is the
 * length in bits of a frame's uncompressed header (two bytes), then the frame.
 */
final class Superframe {
  private static final int MARKER = 0xc0;
  private static final int MARKER_MASK = 0xe0;
  private static final int FOUR_BYTE_SIZES = 0x18;
  private static final int NOT_KEY = 0x04;
  private static final int SHOWN = 0x02;

  private Superframe() {}

  /** A packet for each layer of a picture from libvpx. */
  static List<byte[]> split(byte[] picture, List<Layout.Layer> layers) {
    int marker = picture[picture.length - 1] & 0xff;
    if ((marker & MARKER_MASK) != MARKER || (marker & 7) + 1 != layers.size()) {
      throw new IllegalArgumentException("The encoder left a layer out of a picture.");
    }
    int sizeBytes = (marker >> 3 & 3) + 1;
    int index = picture.length - 1 - sizeBytes * layers.size();
    List<byte[]> packets = new ArrayList<>();
    int position = 0;
    for (Layout.Layer layer : layers) {
      int size = 0;
      for (int i = 0; i < sizeBytes; i++) {
        size |= (picture[index++] & 0xff) << (8 * i);
      }
      int bits = FrameHeader.bits(ByteBuffer.wrap(picture, position, size).slice(), layer.width());
      packets.add(
          ByteBuffer.allocate(Short.BYTES + size)
              .putShort((short) bits)
              .put(picture, position, size)
              .array());
      position += size;
    }
    return packets;
  }

  /** One picture that shows only the last of these packets. */
  static byte[] join(List<byte[]> packets) {
    int top = packets.size() - 1;
    if (top == 0) {
      return frame(packets.get(0));
    }
    byte marker = (byte) (MARKER | FOUR_BYTE_SIZES | top);
    ByteBuffer index = ByteBuffer.allocate(2 + Integer.BYTES * packets.size());
    index.order(ByteOrder.LITTLE_ENDIAN).put(marker);
    ByteArrayOutputStream picture = new ByteArrayOutputStream();
    for (int layer = 0; layer <= top; layer++) {
      byte[] frame = layer == top ? frame(packets.get(layer)) : hidden(packets.get(layer));
      picture.writeBytes(frame);
      index.putInt(frame.length);
    }
    picture.writeBytes(index.put(marker).array());
    return picture.toByteArray();
  }

  private static byte[] frame(byte[] packet) {
    return Arrays.copyOfRange(packet, Short.BYTES, packet.length);
  }

  /**
   * Unless it is a key frame, a hidden frame has one more bit, intra_only, after its first byte.
   */
  private static byte[] hidden(byte[] packet) {
    byte[] frame = frame(packet);
    frame[0] = (byte) (frame[0] & ~SHOWN);
    if ((frame[0] & NOT_KEY) == 0) {
      return frame;
    }
    int bits = ByteBuffer.wrap(packet).getChar();
    int before = (bits + 7) / 8;
    int after = bits / 8 + 1;
    byte[] moved = new byte[frame.length - before + after];
    moved[0] = frame[0];
    for (int i = 1; i < after; i++) {
      int carried = i > 1 ? frame[i - 1] << 7 : 0;
      moved[i] = (byte) (carried | (i < before ? (frame[i] & 0xff) >> 1 : 0));
    }
    System.arraycopy(frame, before, moved, after, frame.length - before);
    return moved;
  }
}
