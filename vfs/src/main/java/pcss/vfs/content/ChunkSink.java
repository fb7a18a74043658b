package pcss.vfs.content;

import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;

/** Where a writer puts its chunks. */
public interface ChunkSink {
  /** Stores the first {@code length} bytes, safe from collection but not yet durable. */
  ChunkId put(byte[] bytes, int length) throws VfsException;
}
