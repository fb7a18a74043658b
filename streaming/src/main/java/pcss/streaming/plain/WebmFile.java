package pcss.streaming.plain;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import pcss.streaming.segments.Layout;

/**
 * The first layers of a finished video, and its audio, as one seekable WebM file that is made as it
 * is read. Each segment is a cluster, padded to a size that follows from its stored size, so that
 * any byte is found without reading what comes before it.
 */
public final class WebmFile {
  private final Footage footage;
  private final int layers;
  private final byte[] head;

  /** Where each cluster starts, counted from the end of the head, and then where the last ends. */
  private final long[] offsets;

  /** Reads no segment. {@code layers} is from 1 to the number that the footage has. */
  public WebmFile(Footage complete, int layers) throws IOException {
    this.footage = complete;
    this.layers = layers;
    Layout layout = complete.layout();
    this.offsets = new long[complete.segments() + 1];
    for (int i = 0; i < offsets.length - 1; i++) {
      offsets[i + 1] = offsets[i] + Webm.clusterBytes(layout, complete.storedBytes(i, layers));
    }
    this.head = Webm.head(layout, layers, complete.seconds(), offsets);
  }

  public long length() {
    return head.length + offsets[offsets.length - 1];
  }

  /** At least one byte from {@code position} on, for which it reads at most one segment. */
  public ByteBuffer next(long position) throws IOException {
    Objects.checkIndex(position, length());
    if (position < head.length) {
      return ByteBuffer.wrap(head).position((int) position).slice();
    }
    long offset = position - head.length;
    int found = Arrays.binarySearch(offsets, offset);
    int number = found >= 0 ? found : -found - 2;
    int size = Math.toIntExact(offsets[number + 1] - offsets[number]);
    byte[] cluster = Webm.cluster(footage.layout(), footage.read(number, layers), size);
    return ByteBuffer.wrap(cluster).position((int) (offset - offsets[number])).slice();
  }
}
