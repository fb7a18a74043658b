package pcss.vfs.content;

import java.nio.ByteBuffer;
import java.util.Arrays;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;

/** A run of bytes in a {@link Draft}. */
sealed interface Piece {
  int length();

  /** A new piece with the bytes from {@code from} on. */
  Piece tail(int from);

  /** This piece, cut down to {@code length} bytes. */
  Piece head(int length);

  /** The bytes of this piece, not to be changed. */
  ByteBuffer bytes(ChunkReader reader) throws VfsException;

  /** The heap that its bytes take. */
  int heapBytes();

  /** All or part of a stored chunk. */
  record Slice(ChunkId chunk, int chunkLength, int offset, int length) implements Piece {
    Slice(ChunkId chunk, int length) {
      this(chunk, length, 0, length);
    }

    boolean isWhole() {
      return length == chunkLength;
    }

    @Override
    public Piece tail(int from) {
      return new Slice(chunk, chunkLength, offset + from, length - from);
    }

    @Override
    public Piece head(int newLength) {
      return new Slice(chunk, chunkLength, offset, newLength);
    }

    @Override
    public ByteBuffer bytes(ChunkReader reader) throws VfsException {
      return ByteBuffer.wrap(reader.load(chunk, chunkLength)).slice(offset, length);
    }

    @Override
    public int heapBytes() {
      return 0;
    }
  }

  /** Written bytes that are not yet in a chunk. */
  final class Buffer implements Piece {
    private byte[] bytes = new byte[0];
    private int length;
    private int searched;

    @Override
    public int length() {
      return length;
    }

    void append(ByteBuffer source) {
      int count = source.remaining();
      if (length + count > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(length + count, Math.min(2 * length, Chunker.MAX)));
      }
      source.get(bytes, length, count);
      length += count;
    }

    void overwrite(int offset, ByteBuffer source) {
      source.get(bytes, offset, source.remaining());
      searched = Math.min(searched, offset);
    }

    /** The length of the chunk at the start of this buffer, or 0 if it is not complete yet. */
    int nextCut() {
      int cut = Chunker.cut(bytes, searched, length);
      if (cut == 0) {
        searched = length;
      }
      return cut;
    }

    /** Stores the first {@code count} bytes and drops them. A failure changes nothing. */
    Slice store(ChunkSink sink, int count) throws VfsException {
      Slice stored = new Slice(sink.put(bytes, count), count);
      length -= count;
      System.arraycopy(bytes, count, bytes, 0, length);
      searched = 0;
      return stored;
    }

    @Override
    public Piece tail(int from) {
      Buffer tail = new Buffer();
      tail.append(ByteBuffer.wrap(bytes, from, length - from));
      return tail;
    }

    @Override
    public Piece head(int newLength) {
      length = newLength;
      searched = Math.min(searched, newLength);
      return this;
    }

    @Override
    public ByteBuffer bytes(ChunkReader reader) {
      return ByteBuffer.wrap(bytes).slice(0, length);
    }

    @Override
    public int heapBytes() {
      return bytes.length + 128;
    }
  }
}
