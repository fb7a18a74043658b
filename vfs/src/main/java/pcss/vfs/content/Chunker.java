package pcss.vfs.content;

import pcss.vfs.chunks.ChunkId;
import pcss.vfs.chunks.ChunkStore;

/**
 * FastCDC: cuts where a rolling hash of the last 64 bytes has its top bits clear, so that an insert
 * or an edit moves only the cuts beside it. Cuts are rare before the normal size and frequent after
 * it, which keeps sizes close to a mean of about 290 KiB.
 *
 * <p>Changing a constant here breaks no stored data, but new uploads would stop sharing chunks with
 * old ones.
 */
final class Chunker {
  static final int MIN = 128 << 10;
  static final int MAX = ChunkStore.MAX_CHUNK_BYTES;

  private static final int NORMAL = 256 << 10;
  private static final long RARE = -1L << (64 - 19);
  private static final long FREQUENT = -1L << (64 - 16);
  private static final long[] GEAR = new long[256];

  static {
    for (int i = 0; i < GEAR.length; i++) {
      GEAR[i] = ChunkId.of(new byte[] {(byte) i}, 1).first();
    }
  }

  private Chunker() {}

  /**
   * The length of the chunk that starts at {@code bytes[0]}, or 0 if it needs more than {@code
   * length} bytes.
   *
   * @param searched a length for which this has already returned 0
   */
  static int cut(byte[] bytes, int searched, int length) {
    int from = Math.max(searched, MIN);
    int cut = search(bytes, from, Math.min(length, NORMAL), RARE);
    if (cut == 0) {
      cut = search(bytes, Math.max(from, NORMAL), Math.min(length, MAX), FREQUENT);
    }
    return cut == 0 && length >= MAX ? MAX : cut;
  }

  private static int search(byte[] bytes, int from, int to, long mask) {
    if (from >= to) {
      return 0;
    }
    long hash = 0;
    for (int i = from - 64; i < from; i++) {
      hash = (hash << 1) + GEAR[bytes[i] & 0xff];
    }
    for (int i = from; i < to; i++) {
      hash = (hash << 1) + GEAR[bytes[i] & 0xff];
      if ((hash & mask) == 0) {
        return i + 1;
      }
    }
    return 0;
  }
}
