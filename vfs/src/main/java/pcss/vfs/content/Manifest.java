package pcss.vfs.content;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.chunks.ChunkId;

/**
 * One content: an immutable list of extents, each a whole chunk or a hole.
 *
 * <p>Encoded as a version byte, then for each chunk its length (4 bytes) and hash, and for each
 * hole a zero (4 bytes) and its length (8 bytes).
 */
public final class Manifest implements Iterable<ChunkId> {
  /** The largest file, 1 TiB. */
  public static final long MAX_BYTES = 1L << 40;

  public static final Manifest EMPTY = new Builder().build();

  private static final byte VERSION = 1;
  private static final int HOLE = -1;

  private final byte[] encoded;

  /** Where each extent starts in the file, and then the file's size. */
  private final long[] starts;

  /** Where each extent's hash is in {@link #encoded}. */
  private final int[] hashes;

  private Manifest(byte[] encoded, long[] starts, int[] hashes) {
    this.encoded = encoded;
    this.starts = starts;
    this.hashes = hashes;
  }

  /** Reads a manifest, taking ownership of the array. */
  public static Manifest decode(byte[] bytes) throws VfsException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length == 0 || in.get() != VERSION) {
      throw damaged();
    }
    int most = bytes.length / (4 + ChunkId.BYTES) + 1;
    long[] starts = new long[most + 1];
    int[] hashes = new int[most];
    int count = 0;
    while (in.hasRemaining()) {
      if (count == hashes.length) {
        starts = Arrays.copyOf(starts, 2 * count + 1);
        hashes = Arrays.copyOf(hashes, 2 * count);
      }
      long length = in.remaining() < 12 ? -1 : in.getInt();
      if (length == 0) {
        hashes[count] = HOLE;
        length = in.getLong();
      } else if (length <= Chunker.MAX && in.remaining() >= ChunkId.BYTES) {
        hashes[count] = in.position();
        in.position(in.position() + ChunkId.BYTES);
      } else {
        throw damaged();
      }
      if (length <= 0 || length > MAX_BYTES - starts[count]) {
        throw damaged();
      }
      starts[count + 1] = starts[count] + length;
      count++;
    }
    return new Manifest(bytes, Arrays.copyOf(starts, count + 1), Arrays.copyOf(hashes, count));
  }

  private static VfsException damaged() {
    return new VfsException(Reason.CORRUPT, "its list of chunks is unreadable");
  }

  /** Refuses a range of a file that ends past {@link #MAX_BYTES}. */
  public static void requireFits(long position, long length) throws VfsException {
    if (position < 0 || length < 0 || length > MAX_BYTES || position > MAX_BYTES - length) {
      throw new VfsException(Reason.TOO_LARGE, "A file can hold at most 1 TiB.");
    }
  }

  /** The encoding itself, which the caller must not change. */
  public byte[] encode() {
    return encoded;
  }

  public long size() {
    return starts[hashes.length];
  }

  /** The end of the chunk or hole that holds a position below {@link #size}. */
  public long extentEnd(long position) {
    return starts[extentAt(position) + 1];
  }

  public boolean isHole(long position) {
    return hashes[extentAt(position)] == HOLE;
  }

  int extents() {
    return hashes.length;
  }

  /** The extent that holds a position below {@link #size}. */
  int extentAt(long position) {
    int found = Arrays.binarySearch(starts, position);
    return found >= 0 ? found : -found - 2;
  }

  long start(int extent) {
    return starts[extent];
  }

  long length(int extent) {
    return starts[extent + 1] - starts[extent];
  }

  /** The chunk of an extent, or null for a hole. */
  @Nullable ChunkId chunk(int extent) {
    return hashes[extent] == HOLE ? null : ChunkId.read(ByteBuffer.wrap(encoded), hashes[extent]);
  }

  @Override
  public Iterator<ChunkId> iterator() {
    return Arrays.stream(hashes)
        .filter(at -> at != HOLE)
        .mapToObj(at -> ChunkId.read(ByteBuffer.wrap(encoded), at))
        .iterator();
  }

  /** Collects extents in order. */
  static final class Builder {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private long size;

    Builder() {
      out.write(VERSION);
    }

    void add(ChunkId chunk, int length) {
      out.writeBytes(ByteBuffer.allocate(4).putInt(length).array());
      out.writeBytes(chunk.toBytes());
      size += length;
    }

    /** Adds a hole up to {@code position}, if the extents so far end before it. */
    void skipTo(long position) {
      if (position > size) {
        out.writeBytes(ByteBuffer.allocate(12).putInt(0).putLong(position - size).array());
        size = position;
      }
    }

    Manifest build() {
      try {
        return decode(out.toByteArray());
      } catch (VfsException e) {
        throw new IllegalStateException("Built an invalid manifest", e);
      }
    }
  }
}
