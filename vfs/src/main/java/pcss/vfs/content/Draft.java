package pcss.vfs.content;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;

/**
 * A content being edited: slices of stored chunks, and buffers of written bytes, with holes
 * between. For one thread at a time.
 *
 * <p>A sequential writer fills one buffer, from which chunks are cut and stored as they complete.
 * Scattered writes stay as buffers until {@link #finish}, which cuts again only the chunks that
 * they touched. When buffers take too much heap they are stored as they are, and joined at the end.
 */
public final class Draft implements AutoCloseable {
  private static final int STEP = 256 << 10;
  private static final long OWN_HEAP = 8 << 20;
  private static final long SHARED_HEAP = Runtime.getRuntime().maxMemory() / 6;

  /** Static, because the heap that it measures belongs to the whole process. */
  private static final AtomicLong ALL_BUFFERS = new AtomicLong();

  private final ChunkSink sink;
  private final ChunkReader reader;
  private final TreeMap<Long, Piece> pieces = new TreeMap<>();
  private long size;
  private long heapBytes;

  /** Starts from {@code base}, which the caller keeps from collection. */
  public Draft(ChunkSink sink, ChunkSource source, Manifest base) {
    this.sink = sink;
    this.reader = new ChunkReader(source, task -> {});
    splice(0, base, 0, base.size());
  }

  public long size() {
    return size;
  }

  /** Writes all of {@code source}. After a failure, a part of it may have been written. */
  public void write(long position, ByteBuffer source) throws VfsException {
    for (int done = 0; done < source.remaining(); done += STEP) {
      int count = Math.min(STEP, source.remaining() - done);
      writeStep(position + done, source.slice(source.position() + done, count));
      if (heapBytes > OWN_HEAP || ALL_BUFFERS.get() > SHARED_HEAP) {
        spill();
      }
    }
  }

  private void writeStep(long position, ByteBuffer source) throws VfsException {
    long end = position + source.remaining();
    Map.Entry<Long, Piece> before = pieces.floorEntry(position);
    if (before != null && before.getValue() instanceof Piece.Buffer within && end(before) >= end) {
      within.overwrite((int) (position - before.getKey()), source);
      return;
    }
    clear(position, end);
    before = pieces.lowerEntry(position);
    long start = position;
    Piece.Buffer buffer;
    if (before != null && before.getValue() instanceof Piece.Buffer last && end(before) == start) {
      start = before.getKey();
      buffer = last;
      remove(start);
    } else {
      buffer = new Piece.Buffer();
    }
    buffer.append(source);
    if (pieces.get(end) instanceof Piece.Buffer next) {
      remove(end);
      buffer.append(next.bytes(reader));
    }
    size = Math.max(size, end);
    try {
      for (int cut = buffer.nextCut(); cut > 0; cut = buffer.nextCut()) {
        put(start, buffer.store(sink, cut));
        start += cut;
      }
    } finally {
      put(start, buffer);
    }
  }

  private void spill() throws VfsException {
    for (Map.Entry<Long, Piece> piece : pieces.entrySet()) {
      if (piece.getValue() instanceof Piece.Buffer buffer) {
        // A buffer is longer than a chunk only after a failure to store its start.
        if (buffer.length() <= Chunker.MAX) {
          piece.setValue(buffer.store(sink, buffer.length()));
          account(-buffer.heapBytes());
        }
      }
    }
  }

  /** Shares a range of another content, which the caller keeps, copying no bytes. */
  public void splice(long position, Manifest source, long from, long length) {
    if (length == 0) {
      return;
    }
    long to = from + length;
    clear(position, position + length);
    for (int i = source.extentAt(from); i < source.extents() && source.start(i) < to; i++) {
      ChunkId chunk = source.chunk(i);
      if (chunk != null) {
        long start = Math.max(from, source.start(i));
        long end = Math.min(to, source.start(i) + source.length(i));
        int offset = (int) (start - source.start(i));
        put(
            position + start - from,
            new Piece.Slice(chunk, (int) source.length(i), offset, (int) (end - start)));
      }
    }
    size = Math.max(size, position + length);
  }

  public void truncate(long newSize) {
    clear(newSize, Long.MAX_VALUE);
    size = newSize;
  }

  /** Fills {@code target} from {@code position}, stopping only at the end of the content. */
  public void read(long position, ByteBuffer target, ChunkReader through) throws VfsException {
    while (target.hasRemaining() && position < size) {
      Map.Entry<Long, Piece> piece = pieces.floorEntry(position);
      int count;
      if (piece != null && end(piece) > position) {
        count = (int) Math.min(target.remaining(), end(piece) - position);
        target.put(piece.getValue().bytes(through).slice((int) (position - piece.getKey()), count));
      } else {
        Long next = pieces.higherKey(position);
        count = (int) Math.min(target.remaining(), (next == null ? size : next) - position);
        target.put(new byte[count]);
      }
      position += count;
    }
  }

  /** Stores what is not stored yet, without syncing it. The draft itself stays as it is. */
  public Manifest finish() throws VfsException {
    Manifest.Builder manifest = new Manifest.Builder();
    List<Piece> loose = new ArrayList<>();
    long end = 0;
    for (Map.Entry<Long, Piece> piece : pieces.entrySet()) {
      if (piece.getKey() > end) {
        join(loose, manifest);
        manifest.skipTo(piece.getKey());
      }
      if (piece.getValue() instanceof Piece.Slice slice
          && slice.isWhole()
          && slice.length() >= Chunker.MIN) {
        join(loose, manifest);
        manifest.add(slice.chunk(), slice.length());
      } else {
        loose.add(piece.getValue());
      }
      end = end(piece);
    }
    join(loose, manifest);
    manifest.skipTo(size);
    return manifest.build();
  }

  /** Cuts a run of adjacent buffers, partial chunks and small chunks afresh, and empties it. */
  private void join(List<Piece> run, Manifest.Builder manifest) throws VfsException {
    if (run.size() == 1 && run.get(0) instanceof Piece.Slice slice && slice.isWhole()) {
      manifest.add(slice.chunk(), slice.length());
    } else {
      Piece.Buffer buffer = new Piece.Buffer();
      for (Piece piece : run) {
        buffer.append(piece.bytes(reader));
        for (int cut = buffer.nextCut(); cut > 0; cut = buffer.nextCut()) {
          manifest.add(buffer.store(sink, cut).chunk(), cut);
        }
      }
      int rest = buffer.length();
      if (rest > 0) {
        manifest.add(buffer.store(sink, rest).chunk(), rest);
      }
    }
    run.clear();
  }

  /** Makes {@code [from, to)} a hole. */
  private void clear(long from, long to) {
    for (Map.Entry<Long, Piece> last = pieces.lowerEntry(to);
        last != null && end(last) > from;
        last = pieces.lowerEntry(to)) {
      long start = last.getKey();
      remove(start);
      if (end(last) > to) {
        put(to, last.getValue().tail((int) (to - start)));
      }
      if (start < from) {
        put(start, last.getValue().head((int) (from - start)));
      }
    }
  }

  private static long end(Map.Entry<Long, Piece> piece) {
    return piece.getKey() + piece.getValue().length();
  }

  private void put(long start, Piece piece) {
    if (piece.length() > 0) {
      pieces.put(start, piece);
      account(piece.heapBytes());
    }
  }

  private void remove(long start) {
    account(-requireNonNull(pieces.remove(start)).heapBytes());
  }

  private void account(long bytes) {
    if (bytes != 0) {
      heapBytes += bytes;
      ALL_BUFFERS.addAndGet(bytes);
    }
  }

  @Override
  public void close() {
    pieces.clear();
    account(-heapBytes);
  }
}
