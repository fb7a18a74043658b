package pcss.vfs.content;

import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;

/** Where a reader gets its chunks. Thread-safe. */
public interface ChunkSource {
  /** Returns exactly the chunk, or throws. */
  byte[] read(ChunkId chunk) throws VfsException;

  /** Says that a chunk will be read soon. Returns true if it is now on its way from elsewhere. */
  default boolean expect(ChunkId chunk) throws VfsException {
    return false;
  }
}
