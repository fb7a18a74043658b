package pcss.vfs.drive;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.chunks.Lease;
import pcss.vfs.content.ChunkReader;
import pcss.vfs.content.Manifest;
import pcss.vfs.tables.Node;

/** One content of a file, which stays readable whatever happens to the file. For one thread. */
public final class Download implements Closeable {
  private final Entry entry;
  private final Manifest content;
  private final Lease lease;
  private final ChunkReader reader;

  /** {@code content} must be safe from collection during this call. */
  Download(Backend backend, Entry entry, Manifest content, ChunkReader reader) throws VfsException {
    this.entry = entry;
    this.content = content;
    this.reader = reader;
    this.lease = backend.chunks().leases().open();
    lease.hold(content);
  }

  /** The file, with the size and etag of this content. */
  public Entry entry() {
    return entry;
  }

  /**
   * Up to {@code limit} bytes that have passed their hash check, in a heap buffer that the caller
   * must not write to. It is empty only at the end.
   */
  public ByteBuffer next(long position, int limit) throws VfsException {
    try {
      return reader.next(content, position, limit);
    } catch (VfsException e) {
      throw Backend.naming(entry.path(), e);
    }
  }

  /** A chunk, or with none a hole. */
  public record Extent(@Nullable ChunkId chunk, long size) {}

  /** The whole content, in order. */
  public List<Extent> extents() {
    List<Extent> extents = new ArrayList<>();
    Iterator<ChunkId> chunks = content.iterator();
    for (long at = 0; at < content.size(); at = content.extentEnd(at)) {
      extents.add(
          new Extent(content.isHole(at) ? null : chunks.next(), content.extentEnd(at) - at));
    }
    return extents;
  }

  /** Of a committed content, the id by which nodes and caches know it. */
  public long contentId() {
    return Node.contentOf(entry.etag());
  }

  Manifest content() {
    return content;
  }

  /** The bytes from the start. Closing the stream closes this download. */
  public InputStream stream() {
    return new InputStream() {
      private long position;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        ByteBuffer part = next(position, length);
        int count = part.remaining();
        part.get(target, offset, count);
        position += count;
        return count == 0 && length > 0 ? -1 : count;
      }

      @Override
      public long skip(long count) {
        long skipped = Math.max(0, Math.min(count, content.size() - position));
        position += skipped;
        return skipped;
      }

      @Override
      public void close() {
        Download.this.close();
      }
    };
  }

  @Override
  public void close() {
    lease.close();
  }
}
