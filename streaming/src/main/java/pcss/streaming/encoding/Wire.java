package pcss.streaming.encoding;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/**
 * What the server and its child say. The server sends an order, and then the live input if there is
 * one. The child sends messages, each a tag and its value.
 */
final class Wire {
  static final int PROGRESS = 1;
  static final int LAYOUT = 2;
  static final int SEGMENT = 3;
  static final int END = 4;
  static final int FAILURE = 5;

  /** Many times what two seconds of noise take. */
  private static final int MAX_TRACK_BYTES = 64 << 20;

  private Wire() {}

  static void write(Order order, DataOutput out) throws IOException {
    Path file = order.file();
    Layout earlier = order.earlier();
    out.writeUTF(file == null ? "" : file.toAbsolutePath().toString());
    out.writeBoolean(earlier != null);
    if (earlier != null) {
      write(earlier, out);
    }
    out.writeInt(order.firstSegment());
  }

  static void write(Layout layout, DataOutput out) throws IOException {
    out.writeByte(layout.layers().size());
    for (Layout.Layer layer : layout.layers()) {
      out.writeInt(layer.width());
      out.writeInt(layer.height());
      out.writeInt(layer.bitrate());
    }
    out.writeInt(layout.framesPerSecond());
    out.writeBoolean(layout.audio());
    out.writeDouble(layout.seconds());
  }

  static void write(Segment segment, DataOutput out) throws IOException {
    out.writeInt(segment.number());
    for (byte[] track : segment.layers()) {
      writeTrack(track, out);
    }
    byte[] audio = segment.audio();
    if (audio != null) {
      writeTrack(audio, out);
    }
  }

  static Order readOrder(DataInput in) throws IOException {
    String file = in.readUTF();
    Layout earlier = in.readBoolean() ? readLayout(in) : null;
    return new Order(file.isEmpty() ? null : Path.of(file), earlier, in.readInt());
  }

  static Layout readLayout(DataInput in) throws IOException {
    List<Layout.Layer> layers = new ArrayList<>();
    for (int count = in.readByte(); layers.size() < count; ) {
      layers.add(new Layout.Layer(in.readInt(), in.readInt(), in.readInt()));
    }
    return new Layout(layers, in.readInt(), in.readBoolean(), in.readDouble());
  }

  static Segment readSegment(DataInput in, Layout layout) throws IOException {
    int number = in.readInt();
    List<byte[]> layers = new ArrayList<>();
    while (layers.size() < layout.layers().size()) {
      layers.add(readTrack(in));
    }
    return new Segment(number, layers, layout.audio() ? readTrack(in) : null);
  }

  private static void writeTrack(byte[] track, DataOutput out) throws IOException {
    out.writeInt(track.length);
    out.write(track);
  }

  private static byte[] readTrack(DataInput in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > MAX_TRACK_BYTES) {
      throw new IOException("A track has an impossible length.");
    }
    byte[] track = new byte[length];
    in.readFully(track);
    return track;
  }
}
