package pcss.vfs.chunks;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import pcss.vfs.disk.DiskFile;

/**
 * The format of a pack: records back to back, each a header and a chunk. The header holds a magic
 * number, the length, the SHA-256, and a CRC-32C of those three. A pack thus describes itself, and
 * a reader can find the next record after any damage.
 */
final class PackRecord {
  static final int HEADER = 4 + 4 + ChunkId.BYTES + 4;

  private static final int MAGIC = 0x89504b31;
  private static final int SEARCH_STEP = 64 << 10;

  /** Told of each record whose header is sound. */
  interface Visitor {
    /** {@code bytes} is null if they are cut short or do not match {@code id}. */
    void visit(ChunkId id, Location location, byte @Nullable [] bytes) throws IOException;
  }

  private PackRecord() {}

  static ByteBuffer header(ChunkId id, int length) {
    ByteBuffer header = ByteBuffer.allocate(HEADER).putInt(MAGIC).putInt(length).put(id.toBytes());
    return header.putInt(checksum(header)).flip();
  }

  private static int checksum(ByteBuffer header) {
    CRC32C crc = new CRC32C();
    crc.update(header.slice(0, HEADER - 4));
    return (int) crc.getValue();
  }

  /** The chunk's bytes as the pack has them, unchecked, or null if the pack ends first. */
  static byte @Nullable [] read(DiskFile pack, Location location) throws IOException {
    if (location.length() <= 0
        || location.length() > ChunkStore.MAX_CHUNK_BYTES
        || location.offset() < 0) {
      return null;
    }
    byte[] bytes = new byte[location.length()];
    try {
      pack.read(ByteBuffer.wrap(bytes), location.offset() + HEADER);
      return bytes;
    } catch (EOFException e) {
      return null;
    }
  }

  static byte @Nullable [] verified(ChunkId id, byte @Nullable [] bytes) {
    return bytes != null && ChunkId.of(bytes, bytes.length).equals(id) ? bytes : null;
  }

  /** Visits the records that start in {@code [from, to)}. */
  static void scan(DiskFile file, long pack, long from, long to, Visitor visitor)
      throws IOException {
    ByteBuffer header = ByteBuffer.allocate(HEADER);
    long at = from;
    while (at + HEADER <= to) {
      file.read(header.clear(), at);
      if (header.getInt(0) == MAGIC && header.getInt(HEADER - 4) == checksum(header)) {
        ChunkId id = ChunkId.read(header, 8);
        Location location = new Location(pack, at, header.getInt(4));
        byte[] bytes = verified(id, read(file, location));
        visitor.visit(id, location, bytes);
        if (bytes != null) {
          at = location.end();
          continue;
        }
      }
      // Not even the length is trusted: this may be a header inside a user's own bytes.
      at = nextMagic(file, at + 1, to);
    }
  }

  private static long nextMagic(DiskFile file, long from, long to) throws IOException {
    ByteBuffer block = ByteBuffer.allocate(SEARCH_STEP);
    for (long at = from; at + HEADER <= to; at += SEARCH_STEP - 3) {
      file.read(block.clear().limit((int) Math.min(SEARCH_STEP, to - at)), at);
      for (int i = 0; i + 4 <= block.limit(); i++) {
        if (block.getInt(i) == MAGIC) {
          return at + i;
        }
      }
    }
    return to;
  }
}
